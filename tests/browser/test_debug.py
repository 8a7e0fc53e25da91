"""The tools of the Debug page, used as a student would."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.debugging import editor, findings, open_debug, press, replace_text, use_tool, verdict
from tests.browser.harness import choose, settings_of, settle
from tests.debugging.encodings import EDGES, NO_FOLLOWING, STEPS, without

SWAP_CONSTRAINT = ":- move(_,U,V,T), move(_,V,U,T), U < V."


@pytest.fixture
def debug(app):
    choose(app, "Conflicts", "swap:")
    return open_debug(app)


def blamed(page):
    return page.locator(".cm-line.line-blamed")


def test_deleting_the_swap_constraint_shows_the_collision_and_repairing_it_ends_that(debug):
    choose(debug, "Start from", "vanilla")
    editor(debug).click()
    debug.keyboard.press("Control+End")
    rule = debug.locator(".cm-line", has_text=SWAP_CONSTRAINT)
    rule.click(click_count=3)
    debug.keyboard.press("Delete")
    expect(rule).to_have_count(0)
    press(debug, "Run")
    expect(verdict(debug)).to_contain_text("not a valid plan")
    expect(debug.get_by_text("Agents a and b meet head-on between (0,1) and (1,1)").last).to_be_visible()

    editor(debug).click()
    debug.keyboard.press("Control+End")
    debug.keyboard.type(SWAP_CONSTRAINT)
    debug.keyboard.press("Control+Enter")
    expect(verdict(debug)).to_contain_text("makespan 5")
    expect(verdict(debug)).to_contain_text("no conflicts")
    expect(debug.get_by_text("meet head-on")).to_have_count(0)


def test_a_counterexample_is_played_and_can_become_the_instance(debug):
    replace_text(debug, without(STEPS, 8))
    use_tool(debug, "Counterexample", "Find a counterexample")
    expect(findings(debug)).to_contain_text(
        re.compile("Unsound under swap.*Agents a and b meet head-on between v0 and v1")
    )
    expect(debug.locator(".agent")).to_have_count(2)
    expect(debug.get_by_role("button", name="Play", exact=True)).to_be_in_viewport()
    press(debug, "Use this instance")
    replace_text(debug, STEPS)
    expect(findings(debug)).to_contain_text("Out of date")
    use_tool(debug, "No model?", "Why is there no model?")
    expect(findings(debug)).to_contain_text("Unsolvable")


def test_a_missed_plan_marks_the_rule_and_the_right_encoding_agrees(debug):
    replace_text(debug, STEPS + NO_FOLLOWING)
    use_tool(debug, "Counterexample", "Find a counterexample")
    expect(findings(debug)).to_contain_text("Incomplete under swap. Look at line 9.")
    expect(blamed(debug)).to_have_text([NO_FOLLOWING.strip()])
    debug.get_by_title("Switch the rule in line 9 off").click()
    expect(blamed(debug)).to_have_count(0)
    press(debug, "Find a counterexample")
    expect(findings(debug)).to_contain_text("exactly the expected plans under swap on 1,000 small instances")


def test_a_short_horizon_is_told_apart_and_its_rules_are_marked(debug):
    replace_text(debug, STEPS)
    with settings_of(debug):
        debug.get_by_text("More options").click()
        debug.get_by_text("Fix the horizon").click()
        debug.get_by_role("spinbutton", name="Horizon").fill("4")
        debug.keyboard.press("Enter")
        expect(debug.get_by_role("spinbutton", name="Horizon")).to_have_value("4")
    press(debug, "Run")
    expect(verdict(debug)).to_contain_text("at horizon 4")
    expect(findings(debug)).to_contain_text("no plan exists within horizon 4 under swap, and the least makespan is 5")
    expect(findings(debug)).to_contain_text("Agents a and b together have no model")
    expect(debug.locator(".line-involved").last).to_have_text(":- move(_,U,V,T), move(_,V,U,T).")
    expect(blamed(debug)).to_have_count(0)
    expect(debug.locator(".message.involved").last).to_contain_text("(0,1),(1,1),2)")
    choose(debug, "On the map", "line 8")
    expect(debug.locator(".arrow.highlight")).to_have_count(2)


def test_a_cycle_among_edges_is_shown(debug):
    choose(debug, "Instance", "Rotation")
    choose(debug, "Conflicts", "swap:")
    replace_text(debug, EDGES)
    use_tool(debug, "No model?", "Why is there no model?")
    expect(findings(debug)).to_contain_text("The encoding is at fault")
    expect(findings(debug)).to_contain_text("Cycle: (a,")
    expect(blamed(debug).last).to_contain_text("#edge ((A,V),(B,U))")


def test_the_rule_that_rejects_a_built_in_plan_is_named(debug):
    replace_text(debug, STEPS + NO_FOLLOWING)
    use_tool(debug, "This plan?", "Why not this plan?")
    expect(findings(debug)).to_contain_text("Look at line 9.")
    expect(blamed(debug)).to_have_text([NO_FOLLOWING.strip()])
    expect(findings(debug)).to_contain_text("at(a,(1,1),2), at(b,(1,1),3), a != b.")
    replace_text(debug, STEPS)
    expect(findings(debug)).to_contain_text("Out of date")
    press(debug, "Why not this plan?")
    expect(findings(debug)).to_contain_text("No rule rejects it")
    for name in ("What if", "Draw a plan", "Clear all"):
        press(debug, name)
    expect(findings(debug)).not_to_contain_text("No rule rejects it")


def test_the_largest_rule_is_charted_and_its_text_stays_text(debug):
    replace_text(debug, STEPS + '{ big("<b>x</b>",1..5000) }.')
    use_tool(debug, "Slow?", "Why is it slow?")
    expect(findings(debug)).to_contain_text("comes from line 9")
    expect(debug.locator(".annotation-text").first).to_have_text('Line 9 · { big("<b>x</b>",1..5000) }.')
    debug.get_by_role("tab", name="By predicate").click()
    expect(debug.locator(".annotation-text", has_text="big/2")).to_be_visible()


def test_endless_grounding_ends_at_the_limit_and_is_traced_to_its_rule(debug):
    with settings_of(debug):
        debug.get_by_text("More options").click()
        debug.get_by_role("spinbutton", name="Time limit").fill("5")
        debug.keyboard.press("Enter")
    replace_text(debug, "n(0).\nn(X+1) :- n(X).")
    settle(debug)
    press(debug, "Run")
    expect(verdict(debug)).to_contain_text("limit")
    expect(findings(debug)).to_contain_text("The grounding of line 2 did not finish")
