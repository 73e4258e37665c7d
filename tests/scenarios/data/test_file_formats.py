"""`brpsim data` on small files of each format, and at each limit."""
import json
import struct
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

A, B, C = "2023-01-31T00:00:00Z", "2023-01-31T00:15:00Z", "2023-01-31T00:30:00Z"
CLEAN = [f"{A},1.125", f"{B},-2", f"{C},"]


def read(brpsim, *arguments):
    return brpsim("data", *arguments, "--csv").stdout.splitlines()[1:]


def refusal(brpsim, *arguments):
    return brpsim("data", *arguments, "--csv", status=2).stderr


def workbook(brpsim, epoch=None, **sheets):
    book = openpyxl.Workbook()
    book.epoch = epoch or book.epoch
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(brpsim.folder / "book.dat")
    return "book.dat"


ROWS = [
    ["Time (UTC)", "MW"],
    [datetime(2023, 1, 31), 1.125],
    [datetime(2023, 1, 31, 0, 15), -2],
    [datetime(2023, 1, 31, 0, 30), "#N/A"],
]


@pytest.mark.parametrize("epoch", [None, CALENDAR_MAC_1904])
def test_workbook_dates(brpsim, epoch):
    assert read(brpsim, workbook(brpsim, epoch, notes=[["About"], ["this file"]], data=ROWS)) == CLEAN


def test_workbook_with_date_and_time_apart(brpsim):
    rows = [["date", "time", "MW"]] + [[date(2023, 1, 31), time(0, 15 * n), ROWS[n + 1][1]] for n in range(3)]
    assert read(brpsim, workbook(brpsim, data=rows), "--timezone", "UTC") == CLEAN


def test_several_sheets_need_a_name(brpsim):
    name = workbook(brpsim, one=[[1, 2], [3, 4]], two=ROWS)
    assert "set `sheet` to one of 'one', 'two'" in refusal(brpsim, name)
    assert read(brpsim, name, "--sheet", "TWO") == CLEAN


def test_a_formula_with_no_result_is_not_a_missing_value(brpsim):
    name = workbook(brpsim, data=ROWS[:3] + [[ROWS[3][0], "=B2+B3"]])
    assert "book.dat:4: '=B2+B3'" in refusal(brpsim, name)


def test_workbooks_that_are_refused(brpsim):
    path = brpsim.folder / workbook(brpsim, data=ROWS)
    whole = path.read_bytes()
    size_at = whole.rindex(b"xl/worksheets/sheet1.xml") - 22  # in the archive's directory
    for content, message in [
        (whole[:size_at] + struct.pack("<I", 600 << 20) + whole[size_at + 4 :], "limit of 512 MB"),
        (whole[:size_at] + struct.pack("<I", 10) + whole[size_at + 4 :], "damaged"),
        (whole[:1000], "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "save it as xlsx"),
    ]:
        path.write_bytes(content)
        assert message in refusal(brpsim, path)


@pytest.mark.parametrize(
    "text",
    [
        f"<a made='2020-01-01'><r><t>{A}</t><v>1.125</v></r><r><t>{B}</t><v>-2</v></r><r><t>{C}</t></r></a>",
        f"<?xml version='1.0'?><x:a xmlns:x='x'><x:r t='{A}' v='1.125'/><x:r t='{B}' v='-2'/><x:r t='{C}'/></x:a>",
        json.dumps([{"t": A, "v": 1.125}, {"v": "-2", "t": B}, {"t": C, "v": None}]),
        json.dumps({"count": 3, "data": [[A, 1.125], [B, -2], [C, None]]}),
        json.dumps(
            [
                {"start": A, "rows": [{"at": {"start": A}, "v": 1.125}, {"at": {"start": B}, "v": -2}]},
                {"start": C, "rows": [{"at": {"start": C}, "v": None}]},
            ]
        ),
        f"t;v\n{A},1.125\n{B},-2\n{C},\n",
        f"t,v\n{A},1.1250\n{B};-2,0\n{C},\n",
        f"t;v,note\n{A};1.1250,a\n{B};-2,b\n{C};,c\n",
        "time (UTC),v\n44957,1.125\n44957.01042,-2\n44957.0208333,\n",
        f"[t];[v]\n{A};1,1250\n{B}\t-2\n{C};-\n",
    ],
)
def test_forms_of_one_series(brpsim, text):
    assert read(brpsim, brpsim.write(text, "file")) == CLEAN


@pytest.mark.parametrize(
    "text, message",
    [
        ("[" * 100_000, "64 levels"),
        ("<a>" * 100_000 + "</a>" * 100_000, "64 levels"),
        ('[\n{"t": 1},\n{"t": }]', "file:3: the JSON is not valid"),
        ("<a>\n<r>1</r>\n<r>2</b></a>", "file:3: the XML is not valid"),
        ("<!DOCTYPE html><html><body>Log in</body></html>", "web page"),
        (f'[{{"t": "{A}", "v": 1, "v": 2}}]', "'v' twice"),
        (json.dumps({side: [{"t": A, "v": 1}, {"t": B, "v": 2}] for side in ("up", "down")}), "two lists"),
        ("date (UTC),period,v\n2023-01-31,1,5\n2023-01-31,2,6\n", "set `resolution`"),
        ("date (CET),PTE,v\n2023-03-26,92,5\n2023-03-26,93,6\n", "file:3: '93' in column 'PTE' is beyond the day's 92"),
        (f"t,v\n{A},1.125\n{B};-2,5\n{C},3\n", "file:2: '1.125' could have a decimal mark"),
        ("time (UTC),v\n44957,1\n44957.01,2\n", "file:3: '44957.01'"),
        (f"t,unit,v\n{A},MW,1\n{B},kW,2\n", "file:3: the unit changes"),
        (f"t,volume,side\n{A},1,Surplus\n{B},2,Perhaps\n", "file:3: 'Perhaps' does not tell the sign"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(brpsim, text, message):
    assert message in refusal(brpsim, brpsim.write(text, "file"))


@pytest.mark.parametrize(
    "day, periods, midnight",
    [("2023-03-26", 92, datetime(2023, 3, 25, 23)), ("2023-10-29", 100, datetime(2023, 10, 28, 22))],
)
def test_period_numbers_count_the_time_that_has_passed(brpsim, day, periods, midnight):
    name = brpsim.write("date,period,v\n" + "".join(f"{day},{n + 1},{n}\n" for n in range(periods)), "file")
    assert read(brpsim, name, "--timezone", "Europe/Amsterdam") == [
        f"{midnight + timedelta(minutes=15 * n):%Y-%m-%dT%H:%M:%SZ},{n}" for n in range(periods)
    ]


@pytest.mark.parametrize("header, row", [("time", "2023-03-26 {0:02}:00"), ("date,hour", "2023-03-26,{1}")])
def test_a_full_day_loses_its_skipped_hour_with_a_note(brpsim, header, row):
    name = brpsim.write(f"{header},v\n" + "".join(f"{row.format(n, n + 1)},{n}\n" for n in range(24)), "file")
    result = brpsim("data", name, "--timezone", "Europe/Berlin", "--csv")
    assert result.stdout.splitlines()[2:4] == ["2023-03-26T00:00:00Z,1", "2023-03-26T01:00:00Z,3"]
    assert "(line 4) are dropped" in " ".join(result.stderr.split())


def test_an_unsigned_volume_takes_its_sign_from_the_situation(brpsim):
    name = brpsim.write(f"t,Imbalance [MWh],Situation\n{A},1.125,Surplus\n{B},2,Deficit\n{C},3,N/A\n", "file")
    assert read(brpsim, name) == CLEAN


def test_several_files_make_one_series(brpsim):
    first = brpsim.write(f"t,v\n{A},1.125\n{B},-2\n", "first")
    assert read(brpsim, brpsim.write(f"t,v\n{B},-2\n{C},\n", "second"), first) == CLEAN
    message = refusal(brpsim, first, brpsim.write(f"t,v\n{B},7\n{C},8\n", "second"))
    assert "second:2" in message and "first:3" in message


def test_the_summary(brpsim):
    name = brpsim.write(f"t,system_imbalance_mw,Price [ct/kWh]\n{A},1,2\n{B},,4\n2023-01-31T01:00Z,5,6\n", "file")
    summary = brpsim.json("data", name)
    assert (summary["start"], summary["end"], summary["resolutions"]) == (A, "2023-01-31T01:15:00Z", ["15min"])
    assert summary["gaps"] == [{"start": C, "end": "2023-01-31T01:00:00Z"}]
    assert [(entry["unit"], entry["positive"], entry["missing"], entry["mean"]) for entry in summary["columns"]] == [
        ("MW", "long", 1, 3),
        ("ct/kWh", "", 0, 4),
    ]
    assert f"30min from {C}" in brpsim("data", name).stdout
