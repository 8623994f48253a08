"""Setting up rated studies, and tapping in marks."""

import re


def rated_study(desk, outline, *names, scale="Five named levels", opened=True):
    """Rate all that can be. `scale` is a button's label, or the lines of own levels."""
    mod = desk.moderator
    desk.study(outline, opened=False)
    mod.say("/plan")
    mod.tap("Rated criteria", "All of them") if mod.can_tap("Rated") else mod.tap("Rate instead")
    if "\n" in scale:
        mod.tap("My own levels")
        mod.say(scale)
    else:
        mod.tap(scale)
    experts = [desk.join(name) for name in names]
    if opened:
        mod.say("/open")
    return experts


def mark_to_tap(text, labels, marks):
    """Return the label for a rating screen, or None on any other.

    `marks` are by item, or by criterion and item; None is a skip.
    """
    if "Skip" not in labels or "Equal" in labels:
        return None
    criterion = re.search(r"only of “(.+)”", text)
    for line in reversed(text.splitlines()):
        for key in ((criterion and criterion[1], line), line):
            if key in marks and marks[key] is None:
                return "Skip"
            if key in marks:
                return next(label for label in labels if label.split()[0] == str(marks[key]))
    raise AssertionError(f"no mark for {text!r}")


def rate(expert, marks):
    """Rate until something else is asked, and return the number of taps."""
    taps = 0
    while label := mark_to_tap(expert.text, expert.labels, marks):
        expert.tap(label)
        taps += 1
    return taps
