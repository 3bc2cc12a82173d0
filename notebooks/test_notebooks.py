"""Run both notebooks and other readers on fresh datasets, and compare with `spinwall fit`.

The environment variable SPINWALL names the program.
"""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import duckdb
import nbclient
import nbformat
import pandas as pd
import polars as pl
import pytest

HERE = Path(__file__).parent
SIZES = [6, 8, 12, 16, 24]


def spinwall(*args):
    command = [os.environ["SPINWALL"], *map(str, args)]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


@pytest.fixture(scope="module", params=["parquet", "arrow"])
def dataset(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param) / "walls"
    # The rectangle is another series, which nobody may pool with the squares.
    sizes = ",".join(map(str, SIZES)) + ",32x8"
    flags = ["--samples", 1500, "--geometry", "--format", request.param]
    spinwall("run", "--sizes", sizes, *flags, "--out", folder)
    fit = json.loads(spinwall("fit", folder, "--json", "--model", "power", "--min-size", 8))
    return folder, request.param, fit


def check_theta(output, fit):
    value, error = re.search(r"theta = (-?[\d.]+) \+- ([\d.]+)", output).groups()
    chi2 = re.search(r"chi2 = ([\d.]+), dof = 2", output).group(1)
    assert float(value) == pytest.approx(fit["theta"]["value"], abs=2e-6)
    assert float(chi2) == pytest.approx(fit["theta"]["chi2"], abs=0.01)
    # The notebooks propagate errors, and spinwall bootstraps them.
    assert float(error) == pytest.approx(fit["theta"]["error"], rel=0.15)


def test_jupyter_notebook(dataset, monkeypatch):
    folder, _, fit = dataset
    monkeypatch.setenv("SPINWALL_DATA", str(folder))
    monkeypatch.setenv("SPINWALL_MIN_SIZE", "8")
    notebook = nbclient.execute(nbformat.read(HERE / "stiffness.ipynb", as_version=4))
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    check_theta("".join(output.get("text", "") for output in outputs), fit)
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 2


def test_r_notebook(dataset, tmp_path):
    folder, _, fit = dataset
    script = (
        "a <- commandArgs(TRUE); rmarkdown::render(a[1], output_dir = a[2], "
        "intermediates_dir = a[2], params = list(dataset = a[3], min_size = 8), quiet = TRUE)"
    )
    command = ["Rscript", "-e", script, HERE / "stiffness.Rmd", tmp_path, folder]
    subprocess.run(command, check=True, env={**os.environ, "RETICULATE_PYTHON": sys.executable})
    page = (tmp_path / "stiffness.html").read_text()
    check_theta(page, fit)
    assert page.count('<img src="data:image/png') == 3


def test_other_readers(dataset):
    folder, file_format, fit = dataset
    files = str(folder / "samples" / f"*.{file_format}")
    scan = pl.scan_parquet if file_format == "parquet" else pl.scan_ipc
    rows = scan(files).collect()
    squares = rows.filter(pl.col("lx") == pl.col("ly"))
    want = pytest.approx([size["delta_e"]["value"] for size in fit["sizes"]])
    assert squares.group_by("ly").agg(pl.mean("delta_e")).sort("ly")["delta_e"].to_list() == want

    paths = scan(str(folder / "walls" / f"*.{file_format}")).collect()
    joined = rows.join(paths, on=["lx", "ly", "sample"])
    assert len(joined) == 1500 * (len(SIZES) + 1)
    assert (joined["x"].list.len() == joined["wall_length"] + 1).all()

    if file_format == "parquet":
        query = "select avg(delta_e) from read_parquet(?) where lx = ly group by ly order by ly"
        assert [mean for (mean,) in duckdb.execute(query, [files]).fetchall()] == want
        frame = pd.read_parquet(folder / "samples").query("lx == ly")
        assert frame.groupby("ly")["delta_e"].mean().to_list() == want
