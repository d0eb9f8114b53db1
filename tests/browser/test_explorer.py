from playwright.sync_api import expect

import coflowkit as ck
from tools.browser import await_kernel, command, run_cell
from tools.gestures import drag_lambda, painted, press, settled, shown_lambda, spot

from .reading import assert_draws, assert_legible, assert_numbers

LP = ck.solve_lp(ck.examples.figure2(), "single_path")


def test_a_newcomer_lands_on_the_start_page_and_drags_lambda(page, lab):
    page.goto(lab.url(""))
    await_kernel(page)
    expect(page.locator(".jp-OutputArea img").first).to_be_visible()  # the still picture
    page.locator(".jp-CodeCell .cm-content").first.click()
    page.keyboard.press("Shift+Enter")
    explorer = page.locator(".ck-explorer")
    settled(explorer)
    explorer.evaluate("e => e.scrollIntoView()")
    for wanted in (0.9, 0.55):
        lam = drag_lambda(explorer, wanted)
        assert abs(lam - wanted) < 0.02
        assert_draws(explorer, ck.stretch(LP, lam))
        assert_numbers(explorer, ck.stretch(LP, lam))
    assert_draws(explorer, LP.schedule, ".ck-planned")
    expect(explorer.locator(".ck-best-text")).to_have_text("optimum 7")
    for part in (".ck-slider", ".ck-gantt-panel", ".ck-gaps-panel", ".ck-totals-panel"):
        expect(explorer.locator(part)).to_be_in_viewport(ratio=0.99)
    assert_legible(explorer)
    lab.end_kernels()


def test_the_walkthrough_of_figure_5_shows_each_stage(page, notebook):
    notebook("04-stretch.ipynb")
    command(page, "notebook:run-all-cells")
    run_cell(page, 1)
    explorer = page.locator(".ck-explorer").first
    settled(explorer)
    lp = ck.solve_lp(ck.examples.crumbs(), "single_path")
    stages = ck.stretch_stages(lp, drag_lambda(explorer, 0.6))
    for name, plan in zip(("LP", "Stretched", "Trimmed", "Compacted"), stages, strict=True):
        press(explorer, name)
        assert_draws(explorer, plan)
    press(explorer, "Best λ")
    assert_numbers(explorer, ck.stretch(lp, ck.best_stretch(lp).lam, compact=True))
    press(explorer, "Best")
    assert_numbers(explorer, ck.schedule(lp.instance, "single_path"))
    expect(explorer).to_contain_text("proven optimal")
    expect(page.locator('[data-mime-type="application/vnd.jupyter.stderr"]')).to_have_count(0)


def test_dragging_works_while_the_kernel_is_busy(page, notebook):
    explorer = notebook("ck.explore(ck.examples.figure2(), 'single_path')", "while True: pass")
    settled(explorer)
    run_cell(page, 1, wait=False)
    assert_numbers(explorer, ck.stretch(LP, drag_lambda(explorer, 0.3)))
    command(page, "notebook:interrupt-kernel")


def test_lambda_syncs_both_ways_and_the_controls_work(page, notebook):
    explorer = notebook(
        "view = ck.explore(ck.examples.figure2(), 'single_path')\nview",
        "import time; time.sleep(0.5); print(view.lam, view.model, view.by, view.epsilon)",
        "view.lam = 0.333",
    )
    settled(explorer)
    slider = explorer.get_by_label("λ", exact=True)
    slider.focus()
    for _ in range(3):
        page.keyboard.press("ArrowLeft")
    expect(explorer.locator(".ck-lambda")).to_have_text("λ = 0.97")
    page.touchscreen.tap(*spot(slider, 0.5))
    painted(explorer)
    assert 0.5 < (lam := shown_lambda(explorer)) < 0.56
    press(explorer, "Links")
    expect(explorer.locator(".ck-gantt-panel")).to_contain_text("v2→t")
    press(explorer, "Free path")
    expect(explorer.locator(".ck-bound-text")).to_have_text("LP 5")
    explorer.locator("select").select_option("ε = 0.5")
    expect(explorer.locator(".ck-twice-text")).to_contain_text("(2+ε)·LP")
    assert run_cell(page, 1) == f"{lam} free_path link 0.5"

    explorer.locator("select").select_option("Every slot")
    press(explorer, "Single path")
    run_cell(page, 2)
    expect(explorer.locator(".ck-lambda")).to_have_text("λ = 0.333")
    assert_numbers(explorer, ck.stretch(LP, 0.333))

    explorer.get_by_label("Play λ downwards").click()
    expect(explorer.locator(".ck-lambda")).not_to_have_text("λ = 0.333")
    drawn = set()
    for _ in range(8):
        press(explorer, "Random λ")
        drawn.add(shown_lambda(explorer))
    assert len(drawn) > 1
    expect(explorer.get_by_label("Play λ downwards")).to_have_attribute("aria-pressed", "false")


def test_hover_and_scrubber_in_the_dark_theme(page, notebook):
    explorer = notebook("ck.explore(ck.examples.figure2(), 'single_path')")
    command(page, "apputils:change-theme", theme="JupyterLab Dark")
    expect(explorer).to_have_css("background-color", "rgb(17, 17, 17)")
    expect(page.locator("#jupyterlab-splash")).to_have_count(0)
    settled(explorer)
    expect(explorer.locator(".ck-load")).to_have_text(["1/1"] * 3)
    explorer.get_by_label("Time", exact=True).fill("0.25")
    expect(explorer.locator(".ck-load")).to_have_text(["1/1"] * 2)
    explorer.locator('.ck-actual .ck-bar[data-coflow="blue"]').first.hover()
    expect(explorer.locator(".ck-tip")).to_contain_text("1 a slot on s→v2→t")
    expect(explorer.locator('.ck-gap[data-coflow="red"]')).to_have_css("opacity", "0.16")
    expect(explorer.locator('.ck-dim[data-coflow="blue"]')).to_have_count(0)
    page.screenshot()
    command(page, "apputils:change-theme", theme="JupyterLab Light")
    expect(explorer).to_have_css("background-color", "rgb(255, 255, 255)")
