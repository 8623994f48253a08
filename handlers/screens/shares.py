"""Fixing the weights of criteria."""

from collections.abc import Sequence

from files.shares import plain_share
from handlers.screens.expert import cancel_button
from handlers.screens.labels import distinct_labels
from handlers.screens.parts import Page, Screen, bold, button, copyable, ticked
from handlers.screens.planning import LONGEST_FORM
from locales import _
from models import Question, Study


def lists(study: Study, rows: Sequence[Question], number: int) -> Screen:
    page, labels = Page(rows, number), distinct_labels([row.title for row in rows])
    return Screen(
        [_("Under which heading do you want to fix weights?"), page.caption],
        [
            *(
                [button(ticked(labels[row.title], bool(row.shares)), "share", study.id, row.id)]
                for row in page.entries
            ),
            page.turners("shares", study.id),
            [button(_("Back"), "plan", study.id)],
        ],
    )


def ask(study: Study, row: Question) -> Screen:
    given = {row.items[int(at)]: plain_share(share) for at, share in row.shares.items()}
    form = "\n".join(f"{item} = {given.get(item, '')}" for item in row.listed_items)
    clear = button(_("Let the experts weigh them all"), "unshare", study.id, row.id)
    return Screen(
        [
            bold(_("Fixed weights under “{title}”", title=row.title)),
            _(
                "Copy the list, put a percentage after each weight that is given, and send it "
                "back. The experts compare the others, which share the rest."
            ),
            copyable(form if len(form) <= LONGEST_FORM else f"{row.listed_items[0]} = 30%"),
        ],
        [[clear] if given else [], [cancel_button()]],
    )
