"""Writes a known series in the shapes that publishers use. Each shape returns the file's bytes."""
import gzip
import io
import json
import zipfile
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from itertools import groupby
from zoneinfo import ZoneInfo

import openpyxl
import xlwt


@dataclass
class Known:
    """`values` are in `unit`, one for every `minutes` from `start`."""

    start: datetime
    minutes: int
    values: list
    unit: str = "MW"
    zone: str = "UTC"

    def instant(self, place):
        return (self.start + timedelta(minutes=self.minutes * place)).astimezone(timezone.utc)

    def local(self, place):
        return self.instant(place).astimezone(ZoneInfo(self.zone))

    def days(self):
        """Each local date, with the places of its values."""
        places = range(len(self.values))
        return [(day, list(group)) for day, group in groupby(places, lambda place: self.local(place).date())]


def time_columns(known, random):
    """Headers, and a function from a value's place to its cells."""
    date = random.choice(["%Y-%m-%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d %b %Y", "%Y%m%d"])
    clock = random.choice(["%H:%M", "%H:%M:%S", "%I:%M %p"])
    full = f"{date} {clock}"
    numbers = {place: number + 1 for _, places in known.days() for number, place in enumerate(places)}

    def at(place, form=full):
        return known.local(place).strftime(form)

    return random.choice(
        [
            (["time"], lambda n: [known.local(n).isoformat()]),
            (["Time (UTC)"], lambda n: [known.instant(n).strftime(full)]),
            (["timestamp"], lambda n: [str(int(known.instant(n).timestamp()))]),
            (["timestamp"], lambda n: [str(1000 * int(known.instant(n).timestamp()))]),
            (["time"], lambda n: [at(n)]),
            (["period end"], lambda n: [known.local(n + 1).isoformat()]),
            (["End time"], lambda n: [at(n + 1)]),
            (["from", "to"], lambda n: [at(n), at(n + 1)]),
            (["MTU"], lambda n: [f"{at(n)} - {at(n + 1)}"]),
            (["date", "time"], lambda n: [at(n, date), at(n, clock)]),
            (["date", "from", "to"], lambda n: [at(n, date), at(n, clock), at(n + 1, clock)]),
            (["date", "period"], lambda n: [at(n, date), str(numbers[n])]),
        ]
    )


def long_table(known, random):
    headers, cells = time_columns(known, random)
    rows = [cells(place) + [value] for place, value in enumerate(known.values)]
    if random.random() < 0.2:
        rows.reverse()
    stated = random.choice(["brackets", "parentheses", "row", "column"])
    if stated == "row":
        return [headers + ["amount"], [""] * len(headers) + [known.unit]] + rows
    if stated == "column":
        return [headers + ["amount", "unit"]] + [row + [known.unit] for row in rows]
    return [headers + [f"amount [{known.unit}]" if stated == "brackets" else f"amount ({known.unit})"]] + rows


def periods_across(known, random):
    days = known.days()
    count = max(24 * 60 // known.minutes, *(len(places) for _, places in days))
    prefix = random.choice(["", "H", "Hour "]) if known.minutes == 60 else ""
    return [["date", "unit"] + [f"{prefix}{number + 1}" for number in range(count)]] + [
        [day.isoformat(), known.unit] + [known.values[place] for place in places] + [""] * (count - len(places))
        for day, places in days
    ]


def dated_by_title(known, random):
    (day, places), *later = known.days()
    if later:
        return long_table(known, random)
    return [[f"Delivery day {day}"], ["from", "to", f"amount [{known.unit}]"]] + [
        [f"{known.local(place):%H:%M}", f"{known.local(place + 1):%H:%M}", known.values[place]] for place in places
    ]


def table(known, random):
    rows = random.choice([long_table, long_table, long_table, periods_across, dated_by_title])(known, random)
    return ([["An export"], []] if random.random() < 0.2 else []) + rows


def encoded(text, random):
    return text.encode(random.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


def as_csv(known, random):
    separator, marks = random.choice([(",", ".."), (";", ".,"), (";", ",,"), ("\t", ".,"), ("|", "..")])
    decimal, quote = random.choice(marks), random.choice(["", '"'])
    thousands = random.choice(["", "", "'", " ", ".,"[decimal == "."] if separator != "," else ""])

    def cell(value):
        if not isinstance(value, str):
            value = f"{value:_}".replace(".", decimal).replace("_", thousands)
        return quote + value + quote

    end = random.choice(["\n", "\r\n"])
    return encoded("".join(separator.join(map(cell, row)) + end for row in table(known, random)), random)


def xlsx_of(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def xls_of(rows):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet, dates = book.add_sheet("data"), xlwt.easyxf(num_format_str="M/D/YY h:mm")
    for line, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(line, column, value, *([dates] if isinstance(value, datetime) else []))
    book.save(file)
    return file.getvalue()


def as_workbook(known, random):
    rows = table(known, random)
    if random.random() < 0.4:
        rows = [["time", f"amount [{known.unit}]"]]
        rows += [[known.local(place).replace(tzinfo=None), value] for place, value in enumerate(known.values)]
    return random.choice([xlsx_of, xls_of])(rows)


def as_json(known, random):
    headers, cells = time_columns(known, random)
    records = [dict(zip(headers, cells(place)), amount=value) for place, value in enumerate(known.values)]
    arrays = {key: [record[key] for record in records] for key in records[0]}
    nested = [{"when": dict(zip(headers, cells(n))), "values": {"amount": v}} for n, v in enumerate(known.values)]
    texts = [
        json.dumps({"unit": known.unit, "data": records}),
        json.dumps({"result": {"unit": known.unit, "rows": nested}}, indent=1),
        json.dumps({**arrays, "unit": known.unit}),
        "".join(json.dumps({**record, "unit": known.unit}) + "\n" for record in records),
    ]
    return encoded(random.choice(texts), random)


def market_series(known, curve="A01", fields="", point_fields=""):
    """One TimeSeries for each day. Curve type A03 leaves out a point that repeats the one before."""
    currency, _, per = known.unit.rpartition("/")
    name = "price.amount" if currency else "quantity"
    units = f"<quantity_Measure_Unit.name>{'MAW' if per == 'MW' else per.upper()}</quantity_Measure_Unit.name>"
    if currency:
        units = f"<currency_Unit.name>{currency}</currency_Unit.name>"
        units += f"<price_Measure_Unit.name>{per.upper()}</price_Measure_Unit.name>"
    text = ""
    for _, places in known.days():
        points = "".join(
            f"<Point><position>{position + 1}</position><{name}>{known.values[place]}</{name}>{point_fields}</Point>\n"
            for position, place in enumerate(places)
            if curve == "A01" or position == 0 or known.values[place] != known.values[place - 1]
        )
        start, end = (f"{known.instant(place):%Y-%m-%dT%H:%MZ}" for place in (places[0], places[-1] + 1))
        text += (
            f"<TimeSeries><mRID>{places[0]}</mRID>{fields}{units}<curveType>{curve}</curveType><Period><timeInterval>"
            f"<start>{start}</start><end>{end}</end></timeInterval><resolution>PT{known.minutes}M</resolution>\n"
            f"{points}</Period></TimeSeries>\n"
        )
    return text


def market_document(series, kind="A44"):
    return (
        '<Publication_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-3:publicationdocument:7:3">\n'
        f"<type>{kind}</type>\n{series}</Publication_MarketDocument>\n"
    )


def as_market_document(known, random):
    series = market_series(known, random.choice(["A01", "A03"]))
    return encoded(market_document(series, "A44" if "/" in known.unit else "A65"), random)


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def in_any_shape(known, random):
    shape, ending = random.choice(
        [(as_csv, "csv")] * 3 + [(as_workbook, "xls"), (as_json, "json"), (as_market_document, "xml")]
    )
    content = shape(known, random)
    return random.choice([bytes, bytes, gzip.compress, lambda inside: zipped({f"data.{ending}": inside})])(content)
