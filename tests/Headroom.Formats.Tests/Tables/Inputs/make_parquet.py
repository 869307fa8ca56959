"""Writes the Parquet files in this folder, with invented values. It needs pandas, pyarrow, fastparquet, polars and DuckDB."""
import datetime as dt
import uuid
from decimal import Decimal
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

HERE = Path(__file__).parent
pd.options.future.infer_string = False  # fastparquet cannot write the new type of strings.


def at(name):
    return str(HERE / f"{name}.parquet")


def copy(table, name, query="from source", options=""):
    database = duckdb.connect()
    database.register("source", table)
    database.execute(f"copy ({query}) to '{at(name)}' (format parquet {options})")


# One table in every layout. ParquetTests works out the same values.
ROWS = range(300)
mixed = pa.table({
    "time": pa.array([dt.datetime(2023, 7, 1) + dt.timedelta(hours=i) for i in ROWS], pa.timestamp("us")),
    "whole": pa.array([None if i % 7 == 3 else (i * 7919) % 1000 - 500 for i in ROWS], pa.int32()),
    "long": pa.array([(-1) ** i * 2 ** (i % 50) for i in ROWS], pa.int64()),
    "double": pa.array([None if 100 <= i < 220 else float("nan") if i == 5 else i / 4 for i in ROWS]),
    "single": pa.array([i / 10 for i in ROWS], pa.float32()),
    "text": pa.array([None if i % 11 == 0 else f"Étang {i // 2}" for i in ROWS]),
    "kind": pa.array([["gas", "coal", "wind"][i // 20 % 3] for i in ROWS]).dictionary_encode(),
    "flag": pa.array([None if i == 9 else i % 3 == 0 for i in ROWS]),
    "decimal": pa.array([Decimal(i - 150) / 100 for i in ROWS], pa.decimal128(20, 2)),
})
for codec in ["none", "snappy", "gzip", "brotli", "zstd", "lz4"]:
    pq.write_table(mixed, at(f"mixed-{codec}"), compression=codec, use_dictionary=codec != "none")
small_pages = dict(data_page_size=1, write_batch_size=100, compression="zstd", write_statistics=False)
pq.write_table(mixed, at("mixed-groups"), row_group_size=130, write_page_checksum=True, **small_pages)
pq.write_table(mixed, at("mixed-int96"), use_deprecated_int96_timestamps=True, version="1.0", compression="zstd")
pq.write_table(mixed, at("mixed-page-v2"), data_page_version="2.0", **small_pages)
plain = mixed.set_column(6, "kind", mixed["kind"].cast(pa.string()))
pq.write_table(plain, at("mixed-delta"), data_page_version="2.0", use_dictionary=False, compression="none", column_encoding={
    "time": "DELTA_BINARY_PACKED", "whole": "DELTA_BINARY_PACKED", "long": "DELTA_BINARY_PACKED", "text": "DELTA_BYTE_ARRAY",
    "kind": "DELTA_LENGTH_BYTE_ARRAY", "decimal": "DELTA_BYTE_ARRAY", "flag": "RLE"})
pq.write_table(plain, at("mixed-split"), use_dictionary=False, compression="zstd", column_encoding={
    name: "BYTE_STREAM_SPLIT" for name in ["time", "whole", "long", "double", "single", "decimal"]})
pl.from_arrow(plain).write_parquet(at("mixed-polars"))
copy(plain, "mixed-duckdb")
copy(plain, "mixed-duckdb-v2", options=", parquet_version v2")

# Single values of the other types.
pq.write_table(pa.table({
    "date": [dt.date(1969, 12, 31)],
    "time_ms": pa.array([dt.time(6, 30)], pa.time32("ms")),
    "time_ns": pa.array([dt.time(23, 15, 1)], pa.time64("ns")),
    "stamp_ms": pa.array([dt.datetime(1960, 1, 1, 5)], pa.timestamp("ms")),
    "drifted_ns": pa.array([dt.datetime(2024, 1, 1, 0, 59, 59, 999_999)], pa.timestamp("ns")),
    "utc": pa.array([dt.datetime(2024, 1, 1)], pa.timestamp("s", "UTC")),
    **{f"span_{unit}": pa.array([dt.timedelta(hours=36.5)], pa.duration(unit)) for unit in ["s", "ms", "us", "ns"]},
    "negative_span": [-dt.timedelta(minutes=90)],
    "uint32": pa.array([4_000_000_000], pa.uint32()),
    "uint64": pa.array([10 ** 19], pa.uint64()),
    "int8": pa.array([-5], pa.int8()),
    "half": pa.array(np.array([0.25], np.float16)),
    "decimal32": pa.array([Decimal("-0.072")], pa.decimal128(5, 3)),
    "decimal256": pa.array([Decimal("1234.5")], pa.decimal256(60, 30)),
    "uuid": pa.array([uuid.UUID(int=1).bytes], pa.uuid()),
    "bytes": [b"\xff\x00"],
    "nothing": pa.nulls(1),
}), at("types"), store_decimal_as_integer=True, write_statistics=False)
pq.write_table(pa.table({
    "name": ["A"], "fuels": [["gas", "oil"]], "site": [{"x": 1, "more": {"y": 2, "z": [3]}}], "capacity_mw": [100],
}), at("nested"))

# A fleet whose repair times are durations of 24 and 36.5 hours.
fleet = pd.DataFrame({"name": ["A", "B"], "type": pd.Categorical(["gas", "coal"]), "capacity_mw": [100, 100],
                      "forced_outage_rate": np.float32([0.1, 0.1]), "mttr_h": pd.to_timedelta([24, 36.5], unit="h")})
fleet.set_index("name").astype({"mttr_h": "timedelta64[s]"}).to_parquet(at("fleet-pandas"))
fleet.astype({"name": object}).to_parquet(at("fleet-fastparquet"), engine="fastparquet")
pl.from_pandas(fleet).write_parquet(at("fleet-polars"))
copy(pa.Table.from_pandas(fleet), "fleet-duckdb")

# Two days of load, from 100 to 147 MW. On Chicago's clock they hold the night when it goes back.
mw = np.arange(100.0, 148)
naive = pd.date_range("2023-07-01", periods=48, freq="h")
chicago = pd.date_range("2023-11-04", periods=48, freq="h", tz="America/Chicago")
zoned = pd.DataFrame({"time": chicago, "A": mw})
zoned.to_parquet(at("zone-pandas"), index=False)
zoned.to_parquet(at("zone-fastparquet"), engine="fastparquet", index=False)
zoned.to_parquet(at("zone-int96"), use_deprecated_int96_timestamps=True)
pl.from_pandas(zoned).write_parquet(at("zone-polars"))
pd.DataFrame({"A": mw}, index=chicago).to_parquet(at("zone-index"))
pd.DataFrame({"time": chicago.tz_convert("UTC"), "A": mw}).to_parquet(at("zone-utc"))
pd.DataFrame({"time": naive.tz_localize("+05:30"), "A": mw}).to_parquet(at("zone-offset"))
pd.DataFrame({"time": chicago.tz_convert(None), "local": chicago, "A": mw}).to_parquet(at("zone-beside-none"))
pq.write_table(pa.table({"time": pa.array(naive.values, pa.timestamp("us", "Mars/Tharsis")), "A": mw}), at("zone-unknown"))

load = pd.DataFrame({"time": naive, "A": mw})
load.set_axis(np.arange(48) ** 2).to_parquet(at("load-numbered"))
copy(pq.read_table(at("load-numbered")), "load-numbered-duckdb", options=", parquet_version v2")
load.rename_axis("snapshot").to_parquet(at("load-named-range"))
load.set_index("time").to_parquet(at("load-named-index"))
pd.DataFrame({"A": mw}, index=naive).to_parquet(at("load-time-index"))
pd.DataFrame({"A": mw}, index=naive.to_period("h")).to_parquet(at("load-period-index"))
pd.DataFrame({"date": naive.date, "time": naive.time, "A": mw}).to_parquet(at("load-time-of-day"))
pd.DataFrame({"date": naive.date, "time": naive - naive.normalize(), "A": mw}).to_parquet(at("load-time-as-span"))
pd.DataFrame({"capacity_mw": [50, 60]}, index=pd.RangeIndex(7, 11, 2, name="id")).to_parquet(at("fleet-range"))
