import os
import shutil

import networkx as nx
import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By


@pytest.fixture
def browser():
    program = shutil.which("chromium") or shutil.which("google-chrome")
    driver = shutil.which("chromedriver")
    if not (program and driver):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs chromium and chromedriver")
    options = webdriver.ChromeOptions()
    options.binary_location = program
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking"
    flags += " disable-component-update disable-sync window-size=1280,900"
    for flag in flags.split() + ["no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(f"--{flag}")
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chrome:
        yield chrome


def test_the_report_stands_alone_and_keeps_text_as_text(browser, command, tmp_path):
    name = "<img src=x onerror=alert(1)>$\\bad{$.txt"
    nx.write_edgelist(nx.les_miserables_graph(), tmp_path / name, data=False)
    command(
        "graph=file",
        f"graph.path={name}",
        "defence=none,algorithm1,algorithm2",
        "defence.k=2,8",
        "defence.algorithm2.as_printed=true",
        "attack=fingerprint,robust",
        "attack.robust.max_steps=1",
        "metrics=[reidentification,loss,utility]",
        "trials=3",
        "out=out",
        status=1,
    )
    figures = {
        path.name: path.read_bytes()[:4] for path in (tmp_path / "out" / "figures").iterdir()
    }
    stems = "heat_map", "trade_offs", "utility_1", "curve_defence_k"
    assert figures == {
        f"{s}.{kind}": magic
        for s in stems
        for kind, magic in (("pdf", b"%PDF"), ("png", b"\x89PNG"))
    }

    alone = (tmp_path / "out" / "report.html").rename(tmp_path / "alone.html")
    shutil.rmtree(tmp_path / "out")
    browser.get(alone.as_uri())
    assert [
        image.get_property("naturalWidth") > 500
        for image in browser.find_elements(By.TAG_NAME, "img")
    ] == [True] * 4
    rows = browser.find_elements(By.CSS_SELECTOR, "#results tbody tr")
    assert (rows[0].text, len(rows)) == (name, 9)
    assert "★" in rows[1].text
    alerts = browser.find_elements(By.CSS_SELECTOR, "[role=alert]")
    assert "guarantee FAILED" in alerts[0].text
    assert alerts[0].location["y"] < 400
    assert "anywhere from 0.000 to 1.000" in alerts[-1].text
    assert name in browser.find_element(By.ID, "command").text
    assert not browser.execute_script("return performance.getEntriesByType('resource')")
    assert not browser.execute_script("return document.body.scrollWidth > innerWidth")
    assert not browser.get_log("browser")
