"""Which of a table's columns reach the driver."""

import pytest
from writer_days import small_day

from hfcvrp.reports.drivers.contacts import Contacts

ADDRESS = "10 Mill Lane, Flat 2, Ashby, 01234"
SHOPIFY_OFFICE = """Email, Financial Status, Paid at, Fulfillment Status, Fulfilled at,
Accepts Marketing, Subtotal, Shipping, Taxes, Discount Code, Discount Amount, Shipping Method,
Created at, Lineitem price, Lineitem compare at price, Lineitem sku, Lineitem requires shipping,
Lineitem taxable, Lineitem fulfillment status, Billing Name, Billing Street, Billing Address1,
Billing Address2, Billing Company, Billing City, Billing Zip, Billing Province, Billing Country,
Shipping Province, Shipping Country, Cancelled at, Payment Reference, Refunded Amount, Vendor,
Employee, Location, Device ID, Id, Risk Level, Source, Lineitem discount, Tax 1 Name, Tax 1 Value,
Receipt Number, Duties, Billing Province Name, Shipping Province Name, Payment ID,
Payment Terms Name, Next Payment Due At, Payment References"""
WOOCOMMERCE_OFFICE = """order_date, paid_date, status, shipping_total, shipping_tax_total,
fee_total, tax_total, cart_discount, order_subtotal, transaction_id, customer_ip_address,
customer_user_agent, shipping_method, customer_id, customer_user, customer_email,
billing_first_name, billing_address_1, shipping_state, Order Status, Email (Billing), Item #,
State Code (Shipping), Country Code (Shipping), Item Cost, Order Shipping Amount, SKU"""


def contact(cells, meanings=None, **changes):
    """Of the stop B, or with `node=3` of one that has no window."""
    node = changes.pop("node", 2)
    columns = {header: [cell] * 5 for header, cell in cells.items()}
    understood = {"stops": [(h, (meanings or {}).get(h, "carried along")) for h in cells]}
    problem = small_day(columns=columns, understood=understood, **changes).problem
    return Contacts(problem).of(node)


def filled(headers):
    return {header.strip(): "for the office" for header in headers.split(",")}


def shopify(**changes):
    cells = filled(SHOPIFY_OFFICE) | {
        "Name": "#1001",
        "Currency": "GBP",
        "Total": "54.50",
        "Lineitem quantity": "2",
        "Lineitem name": "2 × Box; 4 × Jar",
        "Billing Phone": "+44 20 7946 0009",
        "Shipping Name": "Ann Lee",
        "Shipping Street": "10 Mill Lane, Flat 2",
        "Shipping Address1": "10 Mill Lane",
        "Shipping Address2": "Flat 2",
        "Shipping Company": "Acme",
        "Shipping City": "Ashby",
        "Shipping Zip": "'01234",
        "Shipping Phone": "'+442079460001",
        "Notes": "Ring twice",
        "Payment Method": "Shopify Payments",
        "Outstanding Balance": "20.00",
        "Phone": "+44 20 7946 0001",
    }
    meanings = {"Name": "order", "Lineitem name": "item", "Shipping Address1": "address"}
    meanings |= {header: "billing" for header in cells if header.startswith("Billing")}
    return contact(cells | {h.replace("_", " "): c for h, c in changes.items()}, meanings)


def test_of_shopifys_columns_only_those_for_the_door_are_shown():
    found = shopify()
    assert (found.address, found.order, found.items) == (ADDRESS, "#1001", "2 × Box; 4 × Jar")
    assert [cell for _, cell in found.notes] == ["Ann Lee", "Acme", "Ring twice"]
    assert found.phones == [("+442079460001", "tel:+442079460001")]


def test_the_billing_phone_serves_a_stop_that_has_no_other():
    found = shopify(Shipping_Phone="", Phone="")
    assert found.phones == [("+44 20 7946 0009 (billing)", "tel:+442079460009")]


def test_a_billing_phone_is_of_the_billing_country():
    own = {"Shipping_Phone": "", "Phone": "", "Shipping_Country": "NL"}
    found = shopify(**own, Billing_Phone="06 12 34 56 78", Billing_Country="FR")
    assert [phone.link for phone in found.phones] == ["tel:+33612345678"]


def test_cash_on_delivery_shows_with_what_is_left_to_pay():
    due = ("Outstanding Balance", "20.00 GBP")
    assert shopify(Payment_Method="Nachnahme").notes[:2] == [("Payment Method", "Nachnahme"), due]
    assert {due, ("COD", "yes")} <= set(shopify(COD="yes").notes)
    assert due not in shopify(COD="no").notes


def test_of_woocommerces_columns_only_those_for_the_door_are_shown():
    cells = filled(WOOCOMMERCE_OFFICE) | {
        "Address 1&2 (Shipping)": "10 Mill Lane",
        "City (Shipping)": "Ashby",
        "payment_method": "cod",
        "payment_method_title": "Cash on delivery",
        "order_total": "54.50",
        "order_currency": "EUR",
        "customer_note": "Ring twice",
        "First Name (Shipping)": "Ann",
    }
    found = contact(cells)
    assert found.address == "10 Mill Lane, Ashby"
    assert [c for _, c in found.notes] == ["Cash on delivery", "54.50 EUR", "Ring twice", "Ann"]


def test_a_billing_address_counts_where_there_is_no_other():
    found = contact({"Billing Address": "1 Quay", "Billing Name": "Ann", "Billing City": "Ashby"})
    assert (found.address, found.notes) == ("1 Quay, Ashby", [("Billing Name", "Ann")])


@pytest.mark.parametrize(
    "header",
    [
        *("Gate code", "Floor", "Recipient", "Company", "Tags", "Dog", "Site risk", "Lift status"),
        *("COD amount", "Total to collect", "Invoice note", "Lieferhinweis", "Nachnahmebetrag"),
        *("Étage", "Interphone", "Piso", "Citofono", "Huisnummer toevoeging", "Location of key"),
    ],
)
def test_a_column_that_may_matter_at_the_door_shows_even_from_a_shop(header):
    assert (header, "4711") in shopify(**{header: "4711"}).notes


@pytest.mark.parametrize("header", ["Total", "Price", "Payment", "Location", "Source"])
def test_what_is_for_the_office_in_a_shop_shows_from_another_table(header):
    assert contact({header: "12", "Email": "a@b.example"}).notes == [(header, "12")]


@pytest.mark.parametrize(
    "header", ["E-Mail", "MwSt.", "Rabattcode", "TVA", "Fecha de pedido", "Sconto", "Kortingscode"]
)
def test_the_offices_columns_are_known_in_each_language(header):
    assert contact({header: "12"}).notes == []


@pytest.mark.parametrize(
    "meaning",
    [
        *("position", "lat", "window", "open and close", "demand, kg", "service, minutes", "date"),
        *("status", "priority", "vehicles", "is_cancelled", "id", "id and address, number"),
        *("label", "billing", "release", "skills"),
    ],
)
def test_what_was_understood_is_not_repeated(meaning):
    found = contact({"Header": "as typed"}, {"Header": meaning})
    assert (found.address, found.notes) == ("", [])


@pytest.mark.parametrize(
    ("meaning", "cell", "shown"),
    [
        ("type", "refrigerated", True),
        ("type", "Delivery", False),
        ("type", "Abholung", False),
        ("window", "after school", True),
        ("window", "any time", False),
        ("open", "00:00", False),
    ],
)
def test_a_cell_that_the_plan_could_not_use_is_shown(meaning, cell, shown):
    assert contact({"H": cell}, {"H": meaning}, node=3).notes == [("H", cell)] * shown


def test_only_a_doubt_about_the_position_is_shown():
    cells = ["exact; on Quay", "given in the address book", "interpolated between 3 and 9"]
    assert [contact({"matched": c}).notes for c in cells] == [[], [], [("Position", cells[2])]]


def test_an_order_number_that_names_the_stop_is_not_shown_twice():
    assert contact({"Name": "#1001"}, {"Name": "order"}, labels=["#1001"] * 5).order == ""


@pytest.mark.parametrize(
    ("cells", "line"),
    [
        (("3 Quay, Ashby", "Quay", "3", "Ashby"), "3 Quay, Ashby"),
        (("", "Ashby Road", "3", "Ashby"), "Ashby Road, 3, Ashby"),
        (("Flat 3", "Quay", "3", ""), "Flat 3, Quay, 3"),
        (("2 Quay", "2", "", "-"), "2 Quay, 2"),
        (("Am Markt 3", "am markt 3", "", ""), "Am Markt 3"),
    ],
)
def test_an_address_says_each_part_once(cells, line):
    meanings = ["address", "address, street", "address, number", "address, city"]
    found = contact(dict(zip("ABCD", cells, strict=True)), dict(zip("ABCD", meanings, strict=True)))
    assert found.address == line
