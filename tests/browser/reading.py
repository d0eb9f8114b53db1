"""What the charts say, read from their geometry and text."""

from collections import Counter

import pytest
from playwright.sync_api import expect

BARS = """(panel, group) => {
    const ticks = [...panel.querySelectorAll("[data-at]")];
    const [zero, last] = [ticks[0], ticks.at(-1)].map((t) => t.x.baseVal[0].value);
    const time = (x) => ((x - zero) / (last - zero)) * +ticks.at(-1).textContent;
    return [...panel.querySelectorAll(`${group} .ck-bar`)].map((bar) => {
        const { x, width, height } = bar.getBBox();
        return [bar.dataset.coflow, time(x), time(x + width), height];
    });
}"""

CLASHES = """(root) => {
    const found = [];
    for (const svg of root.querySelectorAll("svg[role=img]")) {
        const frame = svg.getBoundingClientRect();
        const texts = [...svg.querySelectorAll("text")].filter((t) => t.textContent);
        const boxes = texts.map((t) => t.getBoundingClientRect());
        boxes.forEach((a, k) => {
            const text = texts[k].textContent;
            if (a.left < frame.left - 1 || a.right > frame.right + 1) found.push(text);
            boxes.slice(0, k).forEach((b, n) => {
                const wide = Math.min(a.right, b.right) - Math.max(a.left, b.left);
                const tall = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
                if (wide > 1 && tall > 4) found.push(`${text} / ${texts[n].textContent}`);
            });
        });
    }
    return root.scrollWidth > root.clientWidth + 1 ? [...found, "too wide"] : found;
}"""


def assert_draws(widget, plan, group=".ck-actual"):
    """The bars stand where the schedule's transfers do, with heights in proportion to the rates."""
    drawn = sorted(widget.locator(".ck-time").evaluate(BARS, group))
    wanted = sorted([t.coflow, t.start, t.end, t.rate] for t in plan.transfers)
    assert Counter(bar[0] for bar in drawn) == Counter(bar[0] for bar in wanted)
    scale = max(bar[3] for bar in drawn) / max(bar[3] for bar in wanted)
    for bar, (_, start, end, rate) in zip(drawn, wanted, strict=True):
        assert bar[1:] == pytest.approx([start, end, rate * scale], abs=0.02)


def assert_numbers(widget, plan):
    expect(widget.locator(".ck-cost")).to_have_text(f"{plan.cost:g}")
    expect(widget.locator(".ck-done")).to_have_text(list(map(str, plan.completion_times.values())))


def assert_legible(widget):
    assert widget.evaluate(CLASHES) == []
