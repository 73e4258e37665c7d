"""Synthetic files in the layouts of the operators' downloads and of a user's own, under the names that examples use."""
import random
import shutil
from datetime import datetime, timedelta, timezone
from functools import cache
from pathlib import Path
from zoneinfo import ZoneInfo

CET = ZoneInfo("Europe/Berlin")


def times(first, days, minutes):
    """Local times at even steps of real time, so with the clock changes."""
    start = datetime.fromisoformat(first).replace(tzinfo=CET).astimezone(timezone.utc)
    return [(start + timedelta(minutes=n)).astimezone(CET) for n in range(0, days * 1440, minutes)]


def table(header, stamps, row):
    draw = random.Random(header).gauss
    return "\n".join([header, *(row(stamp, draw) for stamp in stamps)]) + "\n"


def interval(time, separator):
    return f"{time:%d.%m.%Y %H:%M}{separator}{time + timedelta(hours=1):%d.%m.%Y %H:%M}"


@cache
def elia():
    def row(time, draw):
        mw = draw(0, 150)
        up, down = 150 + max(-mw, 0), 50 - max(mw, 0)
        price = down if mw > 0 else up
        return f"{time.isoformat()};Validated;PT15M;{-mw:.3f};{mw:.3f};0.0;{up:.2f};{down:.2f};;{price:.2f};{price:.2f}"

    header = (
        "\ufeffDateTime;Quality status;Resolution code;Net regulation volume;System imbalance;Alpha;"
        "Marginal incremental price;Marginal decremental price;Strategic reserve price;"
        "Positive imbalance price;Negative imbalance price"
    )
    return table(header, reversed(times("2023-01-01", 142, 15)), row)


@cache
def smard(year=2023):
    def row(time, draw):
        return interval(time, ";") + "".join(f";{draw(100, 30):.2f}".replace(".", ",") for _ in zones)

    zones = ["Deutschland/Luxemburg", "Belgien", "Schweiz"]
    header = "\ufeffDatum von;Datum bis" + "".join(f";{zone} [€/MWh] Originalauflösungen" for zone in zones)
    return table(header, times(f"{year}-01-01", 220, 60), row)


def entsoe():
    header = '"MTU (CET)","Day-ahead Price [EUR/MWh]"'
    return table(header, times("2019-11-01", 30, 60), lambda t, draw: f'"{interval(t, " - ")}","{draw(40, 10):.2f}"')


def german_imbalance():
    header = (
        "Timestamp,ACE_MW,AEP,aFRR_down_MW,aFRR_up_MW,aFRR_down_price,aFRR_up_price,"
        "mFRR_down_MW,mFRR_up_MW,mFRR_down_price,mFRR_up_price"
    )
    stamps = times("2019-11-01", 30, 15)
    return table(header, stamps, lambda t, draw: f"{t:%F %T},{draw(0, 300):.2f},45.0,9.0,9.0,16.0,50.0,0.0,0.0,0.0,0.0")


def german_bids(product):
    header = (
        "DATE_FROM;DATE_TO;TYPE_OF_RESERVES;PRODUCT;CAPACITY_PRICE_[EUR/MW];ENERGY_PRICE_[EUR/MWh];"
        "ENERGY_PRICE_PAYMENT_DIRECTION;OFFERED_CAPACITY_[MW];ALLOCATED_CAPACITY_[MW];COUNTRY;NOTE"
    )
    bids = [("POS", 60, "GRID_TO_PROVIDER"), ("POS", 200, "GRID_TO_PROVIDER"), ("NEG", 20, "PROVIDER_TO_GRID")]
    rows = [
        f"{day:%F};{day:%F};{product};{side}_{hour:02}_{hour + 4:02};0.0;{price};{payer};2000;2000;DE;"
        for day in times("2019-11-01", 30, 1440)
        for hour in range(0, 24, 4)
        for side, price, payer in bids
    ]
    return "\n".join([header, *rows]) + "\n"


def plain(columns, mean, sd, first="2023-01-01"):
    def row(time, draw):
        return f"{time:%F %R}" + "".join(f",{draw(mean, sd):.2f}" for _ in columns.split(","))

    return table(f"time (CET),{columns}", times(first, 20, 60), row)


def across_new_year(columns, mean):
    return plain(columns, mean, mean / 3, first="2022-12-22")


FILES = {
    "downloads/elia_ods047_2023-01-01_2023-05-23.csv": elia,
    "downloads/smard_day_ahead_hourly_2023.csv": smard,
    "downloads/entsoe_day_ahead_DE-LU_2019.csv": entsoe,
    "downloads/nrv_rebap_frr_2019-07_2019-12_derived.csv": german_imbalance,
    "downloads/bids_2019/afrr_2019-11-all.csv": lambda: german_bids("aFRR"),
    "bids/afrr_november.csv": lambda: german_bids("aFRR"),
    "bids/mfrr_november.csv": lambda: german_bids("mFRR"),
    "ods047.csv": elia,
    "elia.csv": elia,
    "smard.csv": smard,
    "prices-2022.csv": lambda: smard(2022),
    "prices-2023.csv": smard,
    "ch.csv": lambda: across_new_year("Day-ahead price", 100),
    "de.csv": lambda: across_new_year("price", 90),
    "ntc.csv": lambda: across_new_year("DE_CH,CH_DE", 100),
    "own.csv": lambda: plain("saldo,preis", 20, 100),
    "plan.csv": lambda: plain("plan (MW)", 10, 1),
    "meter.csv": lambda: plain("metered (MW)", 10, 1),
    "control-area-balance.csv": lambda: plain("Total System Imbalance", 0, 100),
    "ladder.csv": lambda: "direction,mw,price\nup,500,20\ndown,500,-20\n",
}
# Those that the table of downloads names, by the small files in their shape.
SAMPLES = {
    "ods134.csv": "elia_ods134.csv",
    "settlement_prices.csv": "tennet_settlement_prices.csv",
    "nrv_saldo.csv": "netztransparenz_nrv_saldo.csv",
    "rebap.csv": "netztransparenz_rebap.csv",
    "ImbalancePrice.csv": "energinet_imbalance_price.csv",
    "esett.csv": "esett.csv",
    "system_prices.csv": "elexon_portal.csv",
    "A85.xml": "entsoe_a85.xml",
    "A86.zip": "entsoe_a86.zip",
}


def write_downloads(folder):
    for name, sample in SAMPLES.items():
        shutil.copy(Path(__file__).parents[1] / "faults/files" / sample, folder / name)
    for name, content in FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(content(), encoding="utf-8")
