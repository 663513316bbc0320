"""A committee member's work in the workbench. Starting Python takes long, so tests share a page."""

import re
import subprocess
import zipfile

import docx
import pytest
import xlsxwriter
from support import ROOT, program
from workbench.browsing import PROBE, serving, visiting

Keys = pytest.importorskip("selenium.webdriver").Keys

AXE = ROOT / "tests/browser/node_modules/axe-core/axe.min.js"
FOLDER = "committee/workbench/"
FORMULA = "(Q_hp + eta_rod*W_rod)/(W_hp + W_rod)"
SCRIPT = "<img src=x onerror=hacked=1><script>hacked=1</script>"


@pytest.fixture(scope="module", params=["chromium", "firefox"])
def session(request, built, tmp_path_factory):
    files = {FOLDER + name: data for name, data in (built | {"probe.js": PROBE}).items()}
    downloads = tmp_path_factory.mktemp("downloads")
    with serving(files) as server, visiting(request.param, server, downloads, FOLDER) as page:
        page.files, page.browser = files, request.param
        yield page


@pytest.fixture
def page(session):
    """After each test: no script has failed, and nothing was asked of another host."""
    yield session
    asked = session.run("return performance.getEntriesByType('resource').map((e) => e.name)")
    assert [name for name in asked if not name.startswith(session.address)] == []
    assert session.run("return window.mishaps.splice(0)") == []


def assert_accessible(page):
    if not AXE.is_file():
        pytest.skip("needs axe-core: run npm install in tests/browser")
    if not page.run("return Boolean(window.axe)"):
        page.driver.execute_script(f"{AXE.read_text('utf-8')}; window.axe = axe")
    found = page.run(
        "return (await axe.run({preload: false, resultTypes: ['violations']})).violations"
    )
    serious = [each for each in found if each["impact"] in ("serious", "critical")]
    assert [
        f"{each['id']}: {node['html'][:200]}" for each in serious for node in each["nodes"]
    ] == []


def halve_the_formula(page):
    page.put_cursor(f"{FORMULA}|")
    page.press("/2")
    page.find("#result[aria-busy=false]", "1.75")


def test_a_shipped_method_opens_and_calculates(page):
    assert_accessible(page)
    page.click("#methods button", "tsm")
    page.find("#result[aria-busy=false]", "118.34 %")
    assert_accessible(page)
    assert page.run("return document.documentElement.scrollWidth <= innerWidth")
    assert page.find(".tools").size["height"] == page.find(".tabs").size["height"] < 50
    page.click("#graph a", "Solar device efficiency for space heating")
    page.find("#result[aria-busy=false]", "128.6")
    assert page.project("file") == "05-package.yaml"
    field = page.find("[name='tsm.P_4']")
    field.clear()
    field.send_keys("7,5 kW")
    page.find("#result[aria-busy=false]", "152.25 %")
    page.find("#example").send_keys("A tank of class A")
    page.find("#result[aria-busy=false]", "120 %")
    page.click("#own-inputs")
    page.find("#result[aria-busy=false]", "152.25 %")
    assert page.find("#example").get_property("value") == ""
    page.click("#find")
    page.press("rated heat")
    page.find("dialog option:checked", "P_4")
    assert_accessible(page)
    page.press(Keys.ENTER)
    page.find(".cm-activeLine", "  P_4:")
    # The prover and the PDF writer have not been fetched.
    kept = page.run("""
        const [name] = await caches.keys();
        return (await (await caches.open(name)).keys()).map((each) => each.url);
    """)
    assert [name for name in kept if "/compiled/" in name]
    assert [name for name in kept if re.search("/(z3|pdf)-", name)] == []


def test_the_editor_helps_and_the_formula_follows_each_edit(page):
    from selenium.webdriver import ActionChains

    page.start()
    page.put_cursor(f"{FORMULA}|")
    page.press("*eta_r")
    page.find("#faults li", "Did you mean eta_rod?")
    page.until(lambda: page.text(".cm-lintRange-error") == "eta_r", "the underline")
    assert page.text("#result") == "There is no result while the text has faults."
    page.click(".cm-tooltip-autocomplete li", "Efficiency of the heating rod")
    page.find("#faults li", "the kind of the formula is th2/el2")
    page.press("/eta_rod/0")
    page.find("#warnings", "a divisor is 0")
    assert "undefined" in page.text("#result")
    page.press(Keys.BACKSPACE, "7")
    page.find("#result[aria-busy=false]", "0.5")
    assert "7" in page.text("#typeset .equation")

    page.put_cursor("expr: Q_hp/W_|hp")
    page.find("#quantity-title", "of the heat pump")
    spot = page.find(".cm-cursor-primary")
    ActionChains(page.driver).move_to_element(spot).move_by_offset(2, 0).perform()
    assert "Unit: kWh_el/a" in page.find(".about", "Electricity for the heat pump").text
    page.press(Keys.F12)
    page.find(".cm-activeLine", "  W_hp:")
    page.press(Keys.F2)
    page.fill(name="W_unit\n")
    page.find("#notices", "Renamed W_hp to W_unit at 4 places")
    assert "W_hp" not in page.project("files")["demo.yaml"]

    page.put_cursor("unit: kWh_th/a|")
    page.press("\n", "descr")
    page.click(".cm-tooltip-autocomplete li", "description")
    page.press("Metered.")
    page.find("#typeset", "Metered.")
    page.put_cursor("unit: |kWh_th/a")
    page.press(Keys.CONTROL, " ")
    page.find(".cm-tooltip-autocomplete li", "kWh_el/a")
    page.press(Keys.ESCAPE, Keys.TAB)
    assert not page.run("return document.activeElement.closest('.cm-editor')")


def test_a_rename_and_each_change_to_a_file_can_be_undone(page, tmp_path):
    texts = {
        "a.yaml": "method: two\nquantities:\n  x: {title: Wärme 🔥, default: 2}\n",
        "b.yaml": "method: two\nquantities:\n  y: {title: 🔥🔥, expr: 3*x}\n",
    }
    (tmp_path / "a.yaml").write_text(texts["a.yaml"], "utf-8-sig", newline="\r\n")
    (tmp_path / "b.yaml").write_text(texts["b.yaml"], "utf-8", newline="\r")
    page.leave()
    page.choose("#files", tmp_path / "a.yaml", tmp_path / "b.yaml")
    page.run("document.getElementById('more-fields').open = true")
    page.find("[name='two.x']").send_keys("5")
    page.find("#result[aria-busy=false]", "15")
    page.run("window.probe.editor.show('b.yaml')")
    page.put_cursor("3*x|")
    page.press(Keys.F2)
    page.fill(name="heat\n")
    page.find("#notices", "2 places in 2 files")
    assert page.project("files")["b.yaml"] == texts["b.yaml"].replace("3*x", "3*heat")
    assert page.find("[name='two.heat']").get_property("value") == "5"
    page.press(Keys.CONTROL, "z")
    assert page.project("files") == texts
    page.put_cursor("3*x|")
    page.press("q")
    page.until(lambda: page.text(".cm-lintRange-error") == "xq", "the underline")

    def change(label, question):
        page.click("#all-files")
        page.click(f"dialog [aria-label='{label}']")
        return page.find("dialog button", question)

    change("Restore b.yaml", "Restore the file").click()
    page.find("#notices", "Restored b.yaml")
    change("Remove a.yaml", "Remove the file").click()
    page.find("#notices", "Removed a.yaml")
    page.click("#notices button", "Undo")
    assert page.project("files") == texts
    change("Rename a.yaml", "Rename the file")
    page.fill(name="c\n")
    page.find("#notices", "to c.yaml")
    page.click("#all-files")
    assert_accessible(page)
    page.click("dialog button", "New file")
    page.fill(name="d\n")
    page.find("#file option:checked", "d.yaml", is_shown=False)
    edited = {"b.yaml": texts["b.yaml"], "c.yaml": texts["a.yaml"], "d.yaml": "method: two\n"}
    assert page.project("files") == edited
    page.click("#tab-changes")
    page.click("#start-again")
    page.find("#notices", "These are the original files")
    assert page.project("files") == texts
    page.leave()
    page.find("#projects li", "3 files edited")


def test_forms_add_entries_and_a_counterexample_opens_in_the_calculator(page):
    page.start()
    page.click("#add-quantity")
    page.fill(name="W_all", title="All electricity: net", content="W_hp + W_rd", unit="kWh_el/a\n")
    page.find("dialog [role=alert]", "Did you mean W_rod?")
    assert_accessible(page)
    page.fill(content="W_hp + W_rod\n")
    page.find("#result[aria-busy=false]", "3600 kWh/a")
    page.click("#add-claim")
    page.fill(when="2*eta_r")
    page.find("#offered-names [value='2*eta_rod']", is_shown=False)
    page.fill(when="")
    page.fill(name="rod_helps", left="SPF", right="SPF_hp\n")
    page.find(".cm-activeLine", "rod_helps")

    page.click("#tab-check")
    page.click("#run-check")
    page.put_cursor("status: draft|")
    page.press(" 2")
    assert "status: draft 2" in page.project("files")["demo.yaml"]
    page.click("#check-state button", "Stop")
    page.find("#check-state", "Stopped.")
    assert "waiting" not in page.text("#verdicts")

    watch = """
        window.tallies = new Set();
        const list = document.getElementById("verdicts");
        const count = () => tallies.add(list.textContent.split("waiting").length - 1);
        new MutationObserver(count).observe(list, {childList: true});
    """
    page.run(watch)
    page.click("#run-check")
    page.find("#check-state", "2 claims tried, 1 of 1 example reproduced, 1 finding.")
    assert page.run("return [...tallies]") == [2, 1, 0]
    assert page.text("#verdicts .mark").split() == ["proved", "refuted"]
    assert_accessible(page)
    page.click("#verdicts button", "Open it in the calculator")
    page.find("#result[aria-busy=false] > span + span")
    system, alone = map(float, page.text("#result strong").split())
    assert system < alone


def test_changes_list_what_moves(page):
    page.start()
    halve_the_formula(page)
    page.find("#tab-formula").send_keys(Keys.ARROW_RIGHT)
    page.press(Keys.ARROW_RIGHT)
    page.press(Keys.TAB)
    page.press(Keys.TAB)
    page.press(Keys.ENTER)
    page.find("#changes-state", "1 change.")
    assert f"{FORMULA}/2" in page.text("#change-list")
    assert "SPF is 1.75, but 3.5 is expected" in page.text("#change-list section:last-child")
    assert_accessible(page)
    # The calculator follows an edit of the example that it shows.
    page.put_cursor("Q_hp: 12000|")
    page.press("0")
    page.find("#changes-outdated")
    page.click("#tab-formula")
    page.find("#result[aria-busy=false]", "16.75")


def content_of(file):
    if file.suffix == ".pdf":
        return subprocess.check_output([program("pdftotext"), file, "-"])
    with zipfile.ZipFile(file) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    return {name: re.sub(rb"\d{4}-\d\d-\d\d(T[\d:]+Z)?", b"", data) for name, data in parts.items()}


def test_downloads_are_those_of_the_command_line(page, cli, tmp_path):
    page.start()
    halve_the_formula(page)
    with zipfile.ZipFile(page.downloaded(lambda: page.click("#save-zip"))) as archive:
        amended = archive.read("demo/demo.yaml").decode()
    for folder, text in {"amended": amended, "original": amended.replace(")/2", ")")}.items():
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "demo.yaml").write_text(text)
    draft = docx.Document()
    draft.add_paragraph("{{formula demo.SPF}}")
    draft.save(tmp_path / "draft.docx")
    page.click("#tab-downloads")
    assert_accessible(page)
    page.find("[name=lang]").send_keys("German")
    look = "--lang de --annex B"
    lines = {
        "word": f"docs demo --formulas amended --to docx {look} --output {{}}",
        "pdf": f"docs demo --formulas amended --to pdf {look} --output {{}}",
        "redline": f"diff original amended {look} --redline {{}}/demo.docx",
        "changes": f"diff original amended {look} --comments {{}}/demo.docx",
        "findings": "check --formulas amended --comments {}/demo.docx",
        "workbook": "export demo --formulas amended --to xlsx --output {}/demo.xlsx",
        "draft": "fill draft.docx --formulas amended --lang de --output {}/demo.docx",
    }
    for kind, line in lines.items():
        if kind == "draft":
            ours = page.downloaded(lambda: page.choose("#draft", tmp_path / "draft.docx"))
        else:
            ours = page.downloaded(lambda kind=kind: page.click(f"[data-kind={kind}]"))
        (tmp_path / kind).mkdir()
        assert cli(line.format(kind)).status < 2
        assert content_of(ours) == content_of(tmp_path / kind / f"demo{ours.suffix}"), kind
    assert page.downloaded(lambda: page.drop(tmp_path / "draft.docx")).name == "draft-filled.docx"
    page.find("#download-remarks", "1 filled")
    page.put_cursor("status: draft|")
    page.press("1")
    page.find("#downloads-outdated")


def test_a_dropped_workbook_comes_with_its_audit(page, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "boiler.xlsx") as book:
        sheet = book.add_worksheet("Data")
        sheet.write_column("A1", ["Heat", "Fuel", "Spare", "Efficiency"])
        sheet.write_column("B1", [90, 120, 7])
        sheet.write_formula("B4", "=B1/B2", None, 0.75)
        sheet.write_formula("B5", '=INDIRECT("B1")', None, 90)
    page.leave()
    page.drop(tmp_path / "boiler.xlsx")
    assert "INDIRECT" in page.find("#audit", "1 of 2 formula cells").text
    assert_accessible(page)
    audit = page.downloaded(lambda: page.click("#audit button", "Download the audit"))
    assert docx.Document(audit).tables
    page.click("#tab-formula")
    page.find("#result[aria-busy=false]", "0.75")


def test_a_strangers_files_open_as_they_were_saved_and_run_no_script(page, tmp_path):
    text = f"""method: strange
title: "{SCRIPT}"
quantities:
  c: {{title: "{SCRIPT}", choices: {{a: "{SCRIPT}"}}, default: a}}
  x: {{title: "Wärme {SCRIPT}", description: "{SCRIPT}", symbol: "{SCRIPT}", ref: "{SCRIPT}",
    by: c, values: {{a: 2}}}}
  y: {{title: "{SCRIPT}", expr: 3*x, number: "<img src=x>",
    warnings: {{when: y > 0, message: "{SCRIPT}"}}}}
"""
    with zipfile.ZipFile(tmp_path / "own.zip", "w") as archive:
        archive.writestr("own/a.yaml", text.replace("\n", "\r\n").encode("utf-16"))
    page.leave()
    page.choose("#files", tmp_path / "own.zip")
    page.find("#result[aria-busy=false]", "6")
    assert page.project("files") == {"a.yaml": text}
    assert f"Wärme {SCRIPT}" in page.text("#graph")
    page.click("#graph a", "Wärme")
    page.find("#result[aria-busy=false]", "2")
    assert page.run(
        "return [window.hacked, document.querySelectorAll('main img[src=x], main script').length]"
    ) == [None, 0]


def test_a_folder_is_saved_into_and_a_change_on_the_disk_is_not_lost(page, tmp_path):
    text = "method: own\r\nquantities:\r\n  x: {value: 2}\r\n  y: {expr: 3*x}\r\n"
    page.leave()
    if page.browser == "firefox":
        (tmp_path / "own.yaml").write_bytes(text.encode())
        # The driver cannot choose a folder, so it hands over the file in it.
        page.choose("#folder", tmp_path / "own.yaml")
        page.find("#result[aria-busy=false]", "6")
        assert page.run("return document.getElementById('save-folder').hidden")
        with zipfile.ZipFile(page.downloaded(lambda: page.click("#save-zip"))) as archive:
            assert archive.read("own/own.yaml") == text.encode()
        return
    # No test can operate the dialog of the system, so the folder is the browser's private one.
    folder = "const folder = await navigator.storage.getDirectory();"
    write = f"""{folder} const file = await folder.getFileHandle("own.yaml", {{create: true}});
        const stream = await file.createWritable();
        await stream.write(arguments[0]); await stream.close();"""
    read = f"""{folder} const texts = {{}};
        for await (const [name, file] of folder)
            texts[name.split(".").at(-1)] = await (await file.getFile()).text();
        return texts;"""
    page.run(f"{write} window.showDirectoryPicker = async () => folder;", text)
    page.click("#choose-folder")
    page.find("#result[aria-busy=false]", "6")
    page.put_cursor("3*x|")
    page.press("*5")
    page.press(Keys.CONTROL, "s")
    page.find("#notices", "Saved 1 file")
    assert page.run(read) == {"yaml": text.replace("3*x", "3*x*5")}
    page.run(write, "# a colleague's")
    page.press("*7")
    page.click("#save-folder")
    page.click("dialog button", "Cancel")
    assert page.run(read) == {"yaml": "# a colleague's"}
    page.click("#save-folder")
    page.click("dialog button", "Replace them")
    page.find("#notices", "Saved 1 file")
    assert page.run(read) == {"yaml": text.replace("3*x", "3*x*5*7"), "bak": "# a colleague's"}
    # A file with no edit that is unsaved follows the disk.
    page.run(f"{write} dispatchEvent(new Event('focus'));", text.replace("3*x", "11*x"))
    page.find("#notices", "Read own.yaml again")
    page.find("#result[aria-busy=false]", "22")


def test_other_work_can_be_opened_during_a_long_task(page):
    page.start()
    page.click("#tab-changes")
    page.run("for (const id of ['run-changes', 'leave']) document.getElementById(id).click()")
    page.start("other")
    assert page.text("#changes-state, #change-list").strip() == ""


def test_a_database_that_fails_is_told_and_tried_again(page):
    page.start()
    page.run("""
        window.put = IDBObjectStore.prototype.put;
        IDBObjectStore.prototype.put = function () { this.transaction.abort(); };
    """)
    try:
        page.put_cursor("status: draft|")
        page.press("1")
        page.until(lambda: "cannot keep your work" in page.text("#notices"), is_hopeful=False)
        assert page.text("#kept") == "Not saved"
        page.run("document.getElementById('leave').click()")
        page.until(lambda: "Leave this work?" in page.text("dialog[open]"), is_hopeful=False)
        page.press(Keys.ESCAPE)
    finally:
        page.run("IDBObjectStore.prototype.put = window.put")
    page.put_cursor("status: draft1|")
    page.press("2")
    page.until(lambda: page.text("#kept") == "Saved in this browser", is_hopeful=False)
    assert page.text("#notices") == ""


def test_work_survives_a_crash_a_second_tab_a_closed_tab_and_a_lost_network(page):
    page.start("lasting")
    page.run("await navigator.serviceWorker.ready")
    address, first = page.driver.current_url, page.driver.current_window_handle
    halve_the_formula(page)
    served = {name: page.files.pop(name) for name in list(page.files) if "probe" not in name}
    try:
        page.driver.switch_to.new_window("tab")
        second = page.driver.current_window_handle
        page.load(address)
        page.find(".cm-content")
        # Python crashes during a request, and starts again with the next edit.
        crash = """
            const {work, quick} = window.probe;
            work.setFiles({...work.project.files});
            await new Promise((resolve) => setTimeout(resolve));
            quick.stop(new Error("no memory is left"));
        """
        page.until(lambda: page.run(crash) or page.text("#fault-count") == "Not checked", "", False)
        page.put_cursor(")/2|")
        page.press("/7")
        page.find("#result[aria-busy=false]", "0.25")
        page.driver.switch_to.window(first)
        page.find("#result[aria-busy=false]", "0.25")
        # This tab now misses an edit of the other, as if both had typed at once.
        page.run("window.probe.work.project.revision -= 1")
        page.put_cursor("/7|")
        page.press("/5")
        page.find("#notices", "Both are kept")
        page.find("#kept", "Saved")
        page.driver.close()
        page.driver.switch_to.window(second)
        assert "/7\n" in page.project("files")["lasting.yaml"]
        page.leave()
        page.click("#projects button", "lasting (copy)")
        page.find("#result[aria-busy=false]", "0.05")
    finally:
        page.files |= served


def test_a_new_release_is_told(page):
    page.start()
    page.run("await navigator.serviceWorker.ready")
    worker = page.files[f"{FOLDER}offline.js"]
    page.files[f"{FOLDER}offline.js"] = worker.replace(b'"version":"', b'"version":"new', 1)
    page.run("await (await navigator.serviceWorker.ready).update()")
    page.find("#notices", "A new release is ready")


def test_a_key_press_just_before_a_reload_is_kept(page):
    """It comes last, so that no test waits for Python to start again."""
    page.start("hasty")
    page.put_cursor(f"{FORMULA}|")
    # The database is kept busy, so it cannot write the key press before the page is gone.
    page.run(f"""
        const request = indexedDB.open("heatkpi /{FOLDER}");
        await new Promise((resolve) => (request.onsuccess = resolve));
        const store = request.result.transaction("projects", "readwrite").objectStore("projects");
        (function again() {{ store.get("").onsuccess = again; }})();
    """)
    page.press("/2")
    assert page.text("#kept") == "Saving…"
    page.load(page.driver.current_url)
    page.find(".cm-content")
    assert f"{FORMULA}/2" in page.project("files")["hasty.yaml"]
    assert page.project("name") == "hasty"
