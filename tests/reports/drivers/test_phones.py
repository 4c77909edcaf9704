"""A cell gives the right number to call, or stays text."""

import re
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from writer_days import london_day, small_day

from hfcvrp.reports.drivers.contacts import Contacts
from hfcvrp.reports.drivers.dialling import Region
from hfcvrp.reports.drivers.phones import phones_in


def contact(problem=None, **columns):
    """Of the first stop. A column is its cell, or a list that goes on with other stops' cells."""
    cells = {
        h: ["", *([c] if isinstance(c, str) else c), "", "", ""][:5] for h, c in columns.items()
    }
    return Contacts((problem or small_day().problem).replace(columns=cells)).of(1)


def dialled(found):
    return " ".join(phone.link.removeprefix("tel:") for phone in found.phones)


@pytest.mark.parametrize("country", ["", "GB", "Deutschland", "US"])
@pytest.mark.parametrize(
    ("cell", "numbers"),
    [
        ("+44 (0)20 7946 0001", "+442079460001"),
        ("0044 (0)20 7946 0001", "+442079460001"),
        ("(+44) 020 7946 0001", "+442079460001"),
        ("(0044) 20-7946-0001", "+442079460001"),
        ("'+447700900123", "+447700900123"),
        ('="+447700900123"', "+447700900123"),
        ("+447700900123.0", "+447700900123"),
        ("\u202a+44\u00a020\u20117946\u20110001\u202c", "+442079460001"),
        ("＋４４ ２０ ７９４６ ０００１", "+442079460001"),
        ("+39 06 6988 4857", "+390669884857"),
        ("0039 (0)6 6988 4857", "+390669884857"),
        ("+49 (0)30/23125-012", "+493023125012"),
        ("+1 (202) 555-0100 x12", "+12025550100;ext=12"),
        ("+1 202 555 0100x12", "+12025550100;ext=12"),
        ("+1 202 555 0100 #12", "+12025550100;ext=12"),
        ("+44 20 7946 0001, ext. 12", "+442079460001;ext=12"),
        ("tel:+442079460001;ext=12", "+442079460001;ext=12"),
        ("+49 30 23125000 (Durchwahl 12)", "+493023125000;ext=12"),
        ("+33 1 99 00 12 34 poste 7", "+33199001234;ext=7"),
        ("+44 20 7946 0001 flat 12", "+442079460001"),
        ("+44 20 7946 0001/2", "+442079460001"),
        ("+44 20 7946 0001 (2)", "+442079460001"),
        ("+49 30 23125000 9:00-12:00", "+493023125000"),
        ("+49 30 23125000 8-12 Uhr", "+493023125000"),
        ("Tel +44 20 7946 0001, Fax +44 20 7946 0002", "+442079460001"),
        ("+44 20 7946 0002 (fax)", ""),
        ("+44 20 7946", ""),
        ("+44 20 7946 0001 12", ""),
        ("+44 909 879 0001", ""),  # at a premium rate
        ("4.47E+11", ""),
        ("4,47700E+11", ""),
        ("2027-03-01", ""),
        ("01.03.2027 10:00", ""),
        ("01/03/2027", ""),
        ("20270301", ""),
        ("551001", ""),
        ("SO-02079460001", ""),
        ("order 02079460001", ""),
        ("0000000000", ""),
        ("112", ""),
        ("*#06#", ""),
        ("**21*+447700900123#", ""),
        ("*67 202 555 0100", ""),
        ("02079460001@example.com", ""),
    ],
)
def test_a_cell_that_needs_no_country_is_read_alike_in_any_and_never_lost(cell, numbers, country):
    found = contact(Phone=cell, Country=country)
    assert dialled(found) == numbers
    shown = [phone.shown for phone in found.phones] + [note for _, note in found.notes]
    assert any(sum(map(str.isalnum, text)) == sum(map(str.isalnum, cell)) for text in shown)


@pytest.mark.parametrize("gap", [" ", "/", " / ", ",", "; ", "\n", "|", " - ", "-", " or ", " & "])
@pytest.mark.parametrize(
    "pair",
    [
        ("020 7946 0001", "07700 900002"),
        ("02079460001", "07700900002"),
        ("030/23125000", "0171/3920012"),
        ("01 99 00 12 34", "06 39 98 12 34"),
        ("(202) 555-0100", "(202) 555-0101"),
        ("+44 20 7946 0001", "+44 7700 900002"),
        ("+49 30 23125000", "0171 3920012"),
    ],
)
def test_two_numbers_in_a_cell_are_two_links(pair, gap):
    assert dialled(contact(Phone=gap.join(pair))) == " ".join(
        re.sub(r"[^+\d]", "", n) for n in pair
    )


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ("020 7946 0001", "02079460001"),
        ("'07700900123", "07700900123"),
        ("02079460123.0", "02079460123"),
        ("01.99.00.12.34", "0199001234"),
        ("030/23125 000", "03023125000"),
        ("0151 23456789", "015123456789"),
        ("0475/12.34.56", "0475123456"),
        ("(202) 555-0100 ext 12", "2025550100;ext=12"),
        ("612 34 56 78", "612345678"),
        ("347 123 4567", "3471234567"),
        ("2079460123", ""),  # London less its 0, or Maine
        ("2079460123.0", ""),
        ("7946 0001", ""),
        ("06 39 98 12 34 2", ""),
        ("020 7946 0001 12", ""),
    ],
)
def test_with_no_country_a_plainly_national_number_is_dialled_as_written(cell, number):
    assert dialled(contact(Phone=cell)) == number


@pytest.mark.parametrize(
    ("country", "cell", "number"),
    [
        ("GB", "020 7946 0123", "+442079460123"),
        ("United Kingdom (UK)", "2079460123.0", "+442079460123"),
        ("uk", "442079460123", "+442079460123"),
        ("GB", "4.42079460123E+11", "+442079460123"),
        ("GB", "07700 900123", "07700900123"),  # a range that the library does not know
        ("GB", "020 7946 012", ""),
        ("GB", "7946 0123", ""),
        ("US", "2079460123.0", "+12079460123"),
        ("US", "1-202-555-0100", "+12025550100"),
        ("Italia", "06 6988 4857", "+390669884857"),
        ("IT", "669884857.0", "+390669884857"),
        ("IT", "3471234567", "+393471234567"),
        ("IT", "393471234567", "+393471234567"),
        ("España", "612345678", "+34612345678"),
        ("Pays-Bas", "612345678", "+31612345678"),
        ("DE", "491713920012", "+491713920012"),
        ("DE", "4921123456", ""),  # Düsseldorf less its +, or Emden less its 0
        ("Atlantis", "020 7946 0123", "02079460123"),
    ],
)
def test_the_rows_country_completes_a_number(country, cell, number):
    assert dialled(contact(Phone=cell, **{"Shipping Country": country})) == number


@pytest.mark.parametrize(
    ("cells", "number"),
    [
        (["2079460123.0", "+44 20 7946 0001"], "02079460123"),
        (["442079460123.0", "442079460001.0"], "+442079460123"),
        (["2079460123", "+1 202 555 0100"], "2079460123"),
        (["2079460123", "+1 202 555 0100", "+44 20 7946 0001"], ""),
        (["06 12345678", "+33 6 39 98 12 34"], "0612345678"),  # Dutch, beside one from France
    ],
)
def test_the_other_numbers_mend_a_number_but_give_it_no_country_code(cells, number):
    assert dialled(contact(Phone=cells)) == number


@pytest.mark.parametrize(("east", "north", "number"), [(-70, -8, "2079460123"), (0, 0, "")])
def test_bare_digits_are_whole_where_numbers_have_no_leading_zero(east, north, number):
    london = london_day().problem
    moved = london.replace(coordinates=london.coordinates + [[east, north]] * 5)
    assert dialled(contact(moved, Phone="2079460123")) == number


@pytest.mark.parametrize(
    "header", ["Recipient_Phone", "Tél.", "Telefonnummer", "Móvil", "Cellulare", "GSM", "Contact"]
)
def test_a_phones_header_is_known_in_each_language(header):
    assert dialled(contact(**{header: "020 7946 0001"})) == "02079460001"


def test_in_another_column_only_a_number_with_a_plus_is_a_link():
    found = contact(Hotel="02079460001", Notes="If out, ring +44 20 7946 0002 or use 0123456789")
    assert dialled(found) == "+442079460002"
    assert [header for header, _ in found.notes] == ["Hotel", "Notes"]


def test_a_number_in_two_columns_is_one_link():
    assert dialled(contact(Phone="+442079460001", Mobile="0044 20 7946 0001")) == "+442079460001"


def test_without_the_library_a_number_stays_text(monkeypatch):
    monkeypatch.setitem(sys.modules, "phonenumbers", None)
    found = contact(Phone="+44 20 7946 0001", Country="GB")
    assert (found.phones, found.notes) == ([], [("Phone", "+44 20 7946 0001")])


@settings(deadline=None, derandomize=True, max_examples=500)
@given(
    st.lists(st.sampled_from([*"+0*#,;/()x-. ", "00", "44", "020", "7946", "0001", "1", "800"])),
    st.sampled_from([Region(), Region("GB"), Region("US", True), Region("IT", True)]),
)
def test_no_cell_dials_anything_but_a_long_number(parts, region):
    links = [phone.link for phone in phones_in("".join(parts), region)]
    assert [k for k in links if not re.fullmatch(r"tel:\+?\d{7,17}(;ext=\d+)?", k)] == []
