import pytest

BOOK = "address,lat,lon\n1 Door Road,52,5.1\n2 Bill Road,52,5.2\n"


@pytest.fixture
def read(desk):
    (book := desk.folder / "book.csv").write_text(BOOK)
    return lambda stops, **options: desk.read(stops, depot=(52, 5), address_book=book, **options)


@pytest.mark.parametrize(
    "headers",
    [
        "Address (Billing),Address (Shipping)",
        "Billing Address,Shipping Address",
        "billing_address.address1,shipping_address.address1",
        "Bill to street,Ship to street",
        "Invoice address,Address",
        "Rechnungsadresse,Lieferadresse",
        "Adresse de facturation,Adresse de livraison",
        "Dirección (facturación),Dirección (envío)",
        "Indirizzo di fatturazione,Indirizzo di spedizione",
        "Factuuradres,Afleveradres",
    ],
)
def test_the_shipping_address_counts(read, headers):
    problem = read(f"id,{headers}\nA,2 Bill Road,1 Door Road", strict=True)
    assert problem.coordinates[0].tolist() == [5.1, 52]


def test_the_shipping_position_counts(desk):
    stops = "id,Lat (Billing),Lon (Billing),Lat (Shipping),Lon (Shipping)\nA,52,5.2,52,5.1"
    assert desk.read(stops, depot=(52, 5)).coordinates[0].tolist() == [5.1, 52]


def test_a_row_with_only_a_billing_address_goes_there_with_a_notice(read, desk):
    stops = "id,Billing Name,Billing Address,Shipping Name,Shipping Address\n"
    problem = read(stops + "A,Al,2 Bill Road,Bo,1 Door Road\nB,Cy,2 Bill Road,,")
    assert problem.coordinates[:2, 0].tolist() == [5.1, 5.2]
    assert problem.columns["Shipping Name"][:2] == ["Bo", "Cy"]
    assert "the billing address is used for B." in desk.said


@pytest.mark.parametrize("more", ["", ",Shipping Address"])
def test_a_table_with_only_billing_addresses_is_planned_with_a_notice(read, desk, more):
    assert read(f"id,Billing Address{more}\nA,2 Bill Road").coordinates[0, 0] == 5.2
    assert "no shipping address" in desk.said


def test_column_may_choose_the_billing_address(read):
    stops = "id,Billing Address,Shipping Address\nA,2 Bill Road,1 Door Road"
    assert read(stops, column={"address": "Billing Address"}).coordinates[0, 0] == 5.2
