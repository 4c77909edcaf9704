"""What in a valid traffic table changes nothing, or may mean more than its writer thinks."""

from collections.abc import Sequence

from hfcvrp.formats.tables.choice import sample
from hfcvrp.formats.tables.unused import headed_columns, is_remark
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.words import clock
from hfcvrp.model.errors import listed, quoted
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.profiles import plain_profile
from hfcvrp.model.records.traffic import Period, rows_for


def report_doubts(sheet: Sheet, table: Sequence[Period], fleet: Sequence[VehicleType]) -> None:
    _report_unread(sheet)
    own = {profile: rows_for(profile, table) for profile in {kind.profile for kind in fleet}}
    used = {rows[0].profile: rows for _, rows in sorted(own.items()) if rows}
    for profile in dict.fromkeys(row.profile for row in table if row.profile not in used):
        if profile:
            cause = f"no vehicle takes them. The fleet's profiles are {listed(sorted(own))}."
        else:
            cause = "each vehicle has rows of its own, or is a bicycle or a cargo bike"
        sheet.may_be_lost(f"{_rows(profile)} have no effect, since {cause}")
    if used and all(row.factor == 1 for rows in used.values() for row in rows):
        sheet.may_be_lost("the table has no effect, since each factor for this fleet is 1")
    free = [name for name, rows in own.items() if not rows and plain_profile(name) != "bicycle"]
    if used and free:
        sheet.notice(f"no row serves the profile {listed(sorted(free))}, so it meets no traffic")
    for rows in used.values():
        _report_the_night(sheet, rows)


def _rows(profile: str) -> str:
    return f"the rows for {profile}" if profile else "the rows with no profile"


def _report_unread(sheet: Sheet) -> None:
    """A column like `Weekday` or `Area` narrows the rows in a way that is not followed."""
    read = {heading.position for heading in sheet.known.values()}
    for position, name in headed_columns(sheet):
        if position not in read and sample(sheet.cells[position]) and not is_remark(name):
            sheet.may_be_lost(
                f"the column {quoted(name)} is not used, so each row holds everywhere and on "
                "every day. If it is only a remark, call it note."
            )


def _report_the_night(sheet: Sheet, rows: Sequence[Period]) -> None:
    """A table that begins with the morning's rush hour may forget to end the evening's."""
    first, last = rows[0], rows[-1]
    quietest = min(row.factor for row in rows) if len(rows) > 1 else 1.0
    if first.start and last.factor > quietest and "to" not in sheet:
        which = f" for {last.profile}" * bool(last.profile)
        sheet.notice(
            f"the factor {last.factor:g}{which} holds from {clock(last.start)} through the night "
            f"until {clock(first.start)}. To end it sooner, add a row."
        )
