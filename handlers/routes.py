"""Every command, button and typed reply, with the role that it needs.

A role decides what its action is given after the visit, once `handlers.dispatch` has checked it:

    ANYONE, CREATOR    nothing
    MODERATOR, OWNER   the study: the first number of a button, or the current one for a command
    EXPERT             the sender's form, from the first number
    ON_PAIR            the form and the pair, which must still be as the keyboard showed it
"""

from collections.abc import Callable
from enum import Enum, auto
from typing import Any, NamedTuple

from handlers.actions import (
    answering,
    briefing,
    editing,
    general,
    guests,
    importing,
    item_sheets,
    joining,
    mail,
    messaging,
    pasting,
    planning,
    proposals,
    reshaping,
    results,
    review,
    roster,
    running,
    settings,
    stakeholders,
)


class Role(Enum):
    ANYONE = auto()
    CREATOR = auto()
    MODERATOR = auto()
    OWNER = auto()
    EXPERT = auto()
    ON_PAIR = auto()


class Route(NamedTuple):
    role: Role
    action: Callable[..., None]


def _routes(by_role: dict[Role, dict[str, Any]]) -> dict[str, Route]:
    return {
        name: Route(role, action)
        for role, actions in by_role.items()
        for name, action in actions.items()
    }


COMMANDS = _routes(
    {
        Role.ANYONE: {
            "start": joining.start,
            "next": joining.continue_answering,
            "answers": joining.review_answers,
            "leave": joining.leave_a_panel,
            "forget": joining.ask_to_forget,
            "status": joining.status_by_role,
            "results": results.results_by_role,
            "studies": general.list_studies,
            "language": general.show_languages,
            "help": general.show_help,
            "device": guests.show_devices,
            "mail": mail.show_own,
            "cancel": general.cancel,
        },
        Role.CREATOR: {"new": editing.new},
        Role.MODERATOR: {
            "briefing": briefing.open_briefing,
            "message": messaging.write_to_panel,
            "open": running.open_round,
            "schedule": running.ask_opening,
            "deadline": running.ask_deadline,
            "remind": running.remind,
            "close": running.close,
            "finish": running.ask_to_finish,
            "invite": roster.invite,
            "experts": roster.list_experts,
            "team": roster.show_team,
            "settings": settings.show_settings,
            "export": results.export,
            "edit": editing.edit,
            "plan": planning.show_plan,
            "try": editing.try_out,
            "copy": editing.copy,
        },
        Role.OWNER: {"delete": editing.ask_to_delete},
    }
)

# Keyboards stay in people's chats for ever, so a name here keeps its meaning and its numbers.
BUTTONS = _routes(
    {
        Role.ANYONE: {
            "next": joining.continue_answering,
            "panels": joining.choose_panel,
            "forget_yes": joining.forget,
            "studies": general.list_studies,
            "speak": general.choose_language,
            "lock": guests.sign_out_elsewhere,
            "signout": guests.ask_to_sign_out,
            "signout_yes": guests.sign_out,
            "address": mail.ask_own,
            "unmail": mail.erase_own,
            "cancel": general.cancel,
            "pass_on": messaging.pass_on,
            "let_go": messaging.let_go,
            "sign": importing.choose_sign,
            "file_reply": importing.reply,
            "file_again": importing.start_again,
            "discard": importing.discard,
        },
        Role.CREATOR: {
            "new": editing.new,
            "open_question": proposals.start_study,
            "sheet_new": item_sheets.start_study,
            "import_new": importing.start_study,
            "use_list": pasting.use_list,
        },
        Role.MODERATOR: {
            "status": running.show_status,
            "open": running.open_round,
            "reopen": running.reopen,
            "go_on": running.go_on,
            "more_time": running.give_more_time,
            "revive": running.revive,
            "close_yes": running.close_now,
            "schedule": running.ask_opening,
            "deadline": running.ask_deadline,
            "time": running.choose_time,
            "remind": running.remind,
            "close": running.close,
            "finish": running.ask_to_finish,
            "finish_yes": running.finish,
            "invite": roster.invite,
            "revoke": roster.ask_to_revoke,
            "revoke_yes": roster.revoke,
            "by_mail": mail.ask_list,
            "by_mail_yes": mail.invite,
            "uninvite": mail.withdraw,
            "relink": guests.ask_to_relink,
            "relink_yes": guests.relink,
            "silent": guests.ask_to_remove_silent,
            "silent_yes": guests.remove_silent,
            "experts": roster.list_experts,
            "expert": roster.show_expert,
            "competence": roster.choose_competence,
            "figure": roster.ask_competence,
            "admit": roster.admit,
            "turn_down": roster.turn_down,
            "remove": roster.ask_to_remove,
            "remove_yes": roster.remove,
            "parts": roster.list_parts,
            "part": roster.show_part,
            "assign": roster.assign,
            "restrict": roster.restrict,
            "team": roster.show_team,
            "unlink": roster.unlink_group,
            "settings": settings.show_settings,
            "option": settings.show_option,
            "choose": settings.choose,
            "results": results.show_results,
            "result_page": results.turn_page,
            "result": results.show_question,
            "each_expert": review.show_experts,
            "other_methods": review.show_methods,
            "by_group": review.show_groups,
            "without": review.show_without_suspects,
            "uncut": review.show_without_cut_off,
            "group_of": stakeholders.ask,
            "set_group": stakeholders.assign,
            "spectra": results.show_spectra,
            "export": results.export,
            "edit": editing.edit,
            "outline": editing.ask_outline,
            "title": editing.ask_title,
            "item": editing.show_item,
            "rename": editing.ask_name,
            "describe": editing.ask_description,
            "undescribe": editing.take_description,
            "try": editing.try_out,
            "copy": editing.copy,
            "else": general.show_more,
            "reread": pasting.reread,
            "briefing": briefing.open_briefing,
            "brief": briefing.ask,
            "unbrief": briefing.take,
            "need_consent": briefing.require_consent,
            "consents": briefing.send_record,
            "message": messaging.write_to_panel,
            "preview": messaging.preview,
            "message_yes": messaging.send_to_panel,
            "mail": messaging.show_mail,
            "letter": messaging.show_message,
            "reply": messaging.ask_reply,
            "write_to": messaging.ask_note,
            "call": roster.ask_name,
            "bring_along": roster.bring_along,
            "add_item": reshaping.choose_list,
            "add_to": reshaping.ask_item,
            "drop": reshaping.ask_to_drop,
            "drop_yes": reshaping.drop_item,
            "proposals": proposals.plan_round,
            "no_proposals": proposals.do_without,
            "more_ideas": proposals.ask_for_more,
            "ideas": proposals.list_ideas,
            "idea": proposals.show_idea,
            "sift": proposals.sift,
            "reword": proposals.ask_wording,
            "merge": proposals.choose_duplicate,
            "merge_in": proposals.merge,
            "split": proposals.split,
            "adopt": proposals.adopt,
            "plan": planning.show_plan,
            "criteria": planning.ask_criteria,
            "measures": planning.list_measures,
            "measure": planning.show_measure,
            "figures": planning.ask_figures,
            "unmeasure": planning.let_experts_judge,
            "synthesis": planning.choose_synthesis,
            "pairs_each": planning.ask_pairs_each,
            "costs": planning.ask_costs,
            "budget": planning.ask_budget,
            "no_budget": planning.take_budget,
            "rules": planning.list_rules,
            "rule": planning.ask_item,
            "rule_item": planning.take_item,
            "unrule": planning.remove_rule,
            "ranking": planning.show_ranking,
            "portfolio": planning.ask_for_portfolio,
            "sheet": item_sheets.use,
            "import_into": importing.add_to_study,
        },
        Role.OWNER: {
            "colleague": roster.invite_colleague,
            "dismiss": roster.dismiss_colleague,
            "delete": editing.ask_to_delete,
            "delete_yes": editing.delete,
        },
        Role.EXPERT: {
            "resume": answering.resume,
            "answers": answering.review,
            "enough": answering.finish,
            "decline": answering.decline,
            "more": answering.answer_more,
            "rate": answering.rate_self,
            "my_group": stakeholders.choose_own,
            "snooze": answering.snooze,
            "standing": answering.show_standing,
            "outcome": answering.show_result,
            "about": briefing.read,
            "consent": briefing.consent,
            "as_reason": messaging.keep_as_reason,
            "why": answering.ask_reason,
            "leave": joining.ask_to_leave,
            "leave_yes": joining.leave,
            "no_ideas": proposals.pass_over,
            "own_ideas": proposals.list_own,
            "withdraw": proposals.withdraw,
            "propose_to": proposals.choose_panel,
            "not_ideas": messaging.pass_on_instead,
        },
        Role.ON_PAIR: {
            "step": answering.show_step,
            "pair": answering.show_pair,
            "briefed": briefing.read_from_question,
            "details": answering.show_details,
            "back": answering.go_back,
            "pick": answering.pick,
            "scales": answering.show_scales,
            "scale": answering.choose_scale,
            "grade": answering.grade,
            "equal": answering.equal,
            "skip": answering.skip,
            "accept": answering.accept,
            "keep": answering.keep,
        },
    }
)

TYPED = _routes(
    {
        Role.ANYONE: {"address": mail.take_own},
        Role.CREATOR: {
            "title": editing.new,
            "items": editing.take_items,
            "open_question": proposals.take_title,
            "list_title": pasting.take_title,
        },
        Role.MODERATOR: {
            "outline": editing.take_outline,
            "add_item": reshaping.add_item,
            "relisted_title": pasting.take_new_title,
            "briefing": briefing.take,
            "message": messaging.write_to_panel,
            "reply": messaging.take_reply,
            "note": messaging.take_note,
            "call": roster.take_name,
            "retitle": editing.take_title,
            "rename": editing.take_name,
            "describe": editing.take_description,
            "time": running.take_time,
            "competence": roster.take_competence,
            "option": settings.take_value,
            "reword": proposals.take_wording,
            "criteria": planning.take_criteria,
            "figures": planning.take_figures,
            "pairs_each": planning.take_pairs_each,
            "costs": planning.take_costs,
            "budget": planning.take_budget,
            "rule_item": planning.take_item,
            "addresses": mail.take_list,
        },
        Role.EXPERT: {"reason": answering.take_reason},
    }
)
