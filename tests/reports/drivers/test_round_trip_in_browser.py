"""From ticks to file to replan to new page, in a real Chromium whose clock the test sets."""

import re
from datetime import date

import pytest
from browser import Phone

import hfcvrp
from hfcvrp.formats.under_way.progress import read_progress
from hfcvrp.model.feedback import Feedback
from hfcvrp.reports.drivers.pages import driver_pages
from hfcvrp.rules.scoring import score

# A van that leaves at 8:00 is at A at 8:10, at B at 8:30, at C at 8:50 and at D at 9:10.
STOPS = """id,type,x,y,demand,service_min,date,close
Yard,depot,0,0,,,,
A,,10,0,1,10,DATE,8:15
B,,20,0,1,10,DATE,
C,,30,0,1,10,DATE,
D,,30,10,1,10,DATE,
"""
NEW_ORDER = "N,pickup,20,10,1,10,DATE,\n"
FLEET = "name,fuel,capacity,speed_kmh,shift_start,count\nvan,diesel,9,60,8:00,1\n"
DAY = "2027-03-02"
CLOCK = """const Real = Date;
    window.Date = class extends Real {
        constructor(...given) { super(...(given.length ? given : [Date.now()])) }
        static now() { return new Real(window.name).getTime() }
    }"""
SHARE_SHEET = """navigator.canShare = () => true;
    navigator.share = async ({files: [file]}) => {
        if (arguments[0]) throw new DOMException("", arguments[0]);
        window.shared = [file.name, file.type, await file.text()];
    }"""


class Driver(Phone):
    def set_clock(self, time, day=DAY):
        self.run("window.name = arguments[0]", f"{day}T{time}")

    def tick(self, name, time, day=DAY):
        self.set_clock(time, day)
        self.tap(f'[data-tick="{name}"]')

    def ticked(self):
        return [box.get_attribute("data-tick") for box in self.all("input:checked")]

    def texts(self, selector):
        return [" ".join(each.text.split()) for each in self.all(selector) if each.text]

    def download(self):
        for old in self.folder.glob("progress-*.csv"):
            old.unlink()
        self.tap("#send button")
        return self.wait(lambda: [f for f in self.folder.glob("progress-*.csv") if rows(f)])[0]


def rows(file):
    return file.read_text("utf-8-sig").splitlines()


@pytest.fixture
def phone(browser, tmp_path):
    phone, command = Driver(browser, tmp_path), browser.execute_cdp_cmd
    clock = command("Page.addScriptToEvaluateOnNewDocument", {"source": CLOCK})
    command("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)})
    with phone.narrowed(360):
        phone.open(b"<p>").run("localStorage.clear()")
        phone.set_clock("07:30")
        yield phone
    command("Page.removeScriptToEvaluateOnNewDocument", clock)
    assert phone.errors() == []


@pytest.fixture
def plan(cli):
    """Plans the table, and returns the page of each vehicle."""

    def plan(stops, *options, name="orders.csv", day=DAY):
        files = cli.write(name, stops.replace("DATE", day)), "--fleet", cli.write("f.csv", FLEET)
        if "--now" in options:
            options += ("--start", (cli.folder / "plan.json").replace(cli.folder / "old.json"))
        outputs = "-o", "plan.json", "--driver-pages", "pages"
        cli.here(*files, "--iterations", 200, "--threads", 1, *outputs, *options)
        return {page.stem: page.read_bytes() for page in (cli.folder / "pages").iterdir()}

    return plan


def test_ticks_go_by_a_file_into_the_replan_whose_page_keeps_them(phone, plan):
    phone.open(plan(STOPS)["van"])
    phone.tick("done:A", "08:21:05")
    phone.tick("done:B", "08:43:00")
    phone.tick("failed:B", "08:44:30")
    assert phone.texts(".ticked") == ["Done 08:21", "Failed 08:44"]
    file = phone.download()
    sent = ["id,status,time,vehicle,label", f"A,done,{DAY} 08:21:05,van,"]
    assert rows(file) == [*sent, f"B,failed,{DAY} 08:44:30,van,"]

    options = "--now", "8:50", "--progress", file
    page = plan(STOPS + NEW_ORDER, *options, name="orders (1).csv")["van"]
    phone.tick("done:C", "09:05:00")  # before the new page reaches the phone
    phone.open(page, "new.html")
    assert phone.ticked() == ["done:A", "failed:B", "done:C"]
    assert phone.texts("li.changed h2") == ["N New"]
    assert phone.texts("li.past h2") == ["Leave Yard", "A", "B"]
    assert "planned again at 08:50" in phone.one("header").text
    reported = ["A,done,08:21:05,van,", "B,failed,08:44:30,van,"]
    assert rows(phone.download())[1:] == [*reported, f"C,done,{DAY} 09:05:00,van,"]

    phone.run("localStorage.clear()")
    assert phone.open(page, "new.html").ticked() == ["done:A", "failed:B"]
    phone.tick("done:B", "09:40:00")  # on the way back
    assert rows(phone.download())[1:] == [reported[0], f"B,done,{DAY} 09:40:00,van,"]


@pytest.mark.parametrize("error", [None, "AbortError", "NotAllowedError"])
def test_the_share_sheet_gets_the_file_and_only_its_failure_leads_to_a_download(phone, plan, error):
    phone.open(plan(STOPS)["van"]).run(SHARE_SHEET, error)
    phone.tick("done:A", "08:20:00")
    text = f"id,status,time,vehicle,label\r\nA,done,{DAY} 08:20:00,van,\r\n"
    if error == "NotAllowedError":
        assert rows(phone.download()) == text.splitlines()
        return
    phone.tap("#send button")
    if not error:
        shared = phone.wait(lambda: phone.run("return window.shared"))
        assert shared == ["progress-van.csv", "text/csv", text]
    assert phone.texts("#send span") == ([] if error else ["Shared 1 tick."])
    assert not list(phone.folder.glob("progress-*"))


def test_the_file_runs_no_formula_and_is_read_back_exactly(phone, cli):
    ids = ["Yard", "=1+1", "'007", '-2, "x";@y', "Zoë\n<b>"]
    files = cli.write("orders.csv", STOPS.replace("DATE", DAY)), cli.write("f.csv", FLEET)
    problem = hfcvrp.read(files[0], fleet=files[1])
    problem = problem.replace(ids=ids, labels=["", "@a", "+b", "c;=d", "'"])
    phone.open(driver_pages(score(problem, {0: [1, 2, 3, 4]}))["van.html"])
    for minute, box in enumerate(phone.all("[data-tick^=done]")):
        phone.set_clock(f"09:0{minute}:30")
        phone.run("arguments[0].click()", box)
    file = phone.download()
    assert not re.search(r'(?:^|[,;])"?[=+@-]', file.read_text("utf-8").replace('2, "', ""), re.M)
    ticks = read_progress([file], problem, 600, Feedback()).ticks
    assert [(t.stop, t.time) for t in ticks] == [(s, 540.5 + n) for n, s in enumerate(ids[1:])]


def test_ticks_follow_their_stops_where_ids_are_row_numbers(phone, plan):
    header, depot, *stops = re.sub("\n[A-D],", "\nLee,", STOPS).replace("id", "company").split()
    phone.open(plan("\n".join([header, depot, *stops]))["van"])
    first = phone.one("[data-tick^=done]").get_attribute("data-tick")
    phone.tick(first, "08:20:00")
    options = "--now", "8:25", "--progress", phone.download()
    phone.open(plan("\n".join([header, depot, *stops[::-1]]), *options)["van"])
    assert [box.is_selected() for box in phone.all("[data-tick^=done]")] == [True, *[False] * 3]
    assert first not in phone.ticked()


def test_a_cancelled_row_number_does_not_pass_its_tick_to_its_neighbour(phone, plan):
    table = "company,type,x,y,status\nYard,depot,0,0,\nLee,,10,0,open\nLee,,10,0,open\nKim,,0,9,"
    phone.open(plan(table)["van"]).tick("done:3", "08:20:00")
    phone.open(plan(table.replace("open", "cancelled", 1), "--now", "8:01")["van"])
    assert (phone.ticked(), phone.texts(".off .ticked")) == ([], ["Done 08:20"])


def test_a_stop_that_is_taken_as_done_can_still_be_ticked(phone, plan):
    plan(STOPS)
    phone.open(plan(STOPS, "--now", "8:45")["van"])
    assert (phone.ticked(), len(phone.texts(".assumed"))) == ([], 2)
    phone.tick("failed:B", "08:46:00")
    assert len(phone.texts(".assumed")) == 1
    assert rows(phone.download())[1:] == [f"B,failed,{DAY} 08:46:00,van,"]


def test_a_parcel_that_was_delivered_as_it_was_cancelled_stays_in_the_file(phone, plan):
    phone.open(plan(STOPS)["van"]).tick("done:D", "08:26:00")
    cancelled = STOPS.replace("close", "close,status").replace(
        "10,1,10,DATE,", "10,1,10,DATE,,void"
    )
    phone.open(plan(cancelled, "--now", "8:25")["van"])
    assert phone.texts(".off") == ["D: cancelled On board: bring it back Done 08:26"]
    assert rows(phone.download())[1:] == [f"D,done,{DAY} 08:26:00,van,"]


@pytest.mark.parametrize(("ticked_on", "kept"), [(0, ["done:A"]), (-1, [])])
def test_without_a_date_a_replan_keeps_only_the_ticks_of_its_day(phone, plan, ticked_on, kept):
    day = date.fromordinal(date.today().toordinal() + ticked_on)
    phone.open(plan(STOPS, day="")["van"]).tick("done:A", "08:20:00", day)
    phone.set_clock("08:30", date.today())
    assert phone.open(plan(STOPS + NEW_ORDER, "--now", "8:25", day="")["van"]).ticked() == kept


@pytest.mark.parametrize(
    ("changes", "kept"),
    [({}, ["done:A", "loaded:A"]), ({"name": "evening.csv"}, []), ({"day": "2027-03-03"}, [])],
)
def test_a_new_morning_plan_keeps_the_ticks_of_its_own_table_and_date(phone, plan, changes, kept):
    phone.open(plan(STOPS)["van"]).tick("loaded:A", "07:40:00")
    phone.tick("done:A", "08:20:00")
    assert phone.open(plan(STOPS + NEW_ORDER, **changes)["van"]).ticked() == kept


@pytest.mark.parametrize("options", [(), ("--now", "8:25")])
def test_ticks_that_an_earlier_version_stored_are_kept(phone, plan, options):
    page = plan(STOPS)["van"]
    phone.set_clock("08:22:00")
    store = 'localStorage[arguments[0]] = JSON.stringify({saved: Date.now(), ticked: ["done:A"]})'
    phone.run(store, "hfcvrp-ticks:" + re.search(r'data-key="(\w+)"', page.decode())[1])
    phone.open(plan(STOPS + NEW_ORDER * bool(options), *options)["van"]).tick("done:B", "08:40:00")
    assert phone.texts(".ticked") == ["Done by 08:22", "Done 08:40"]
