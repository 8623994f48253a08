"""Studies in the states that the pages must show well. Their experts are simulated."""

OFFICE = """Our next office
- Cost
  - Rent | For the five years of the lease
  - Running costs
- Commute | Most of the team gets there in half an hour
- Room to grow
Alternatives:
- Old Town
- Riverside
- Science Park"""
NAMES = ("Ana Ruiz", "Ben Okafor", "Chloé Martin", "Dmytro Bondar", "Eva Lind", "Farid Noor")
LONG = "Reorganisation of the interdepartmental procurement oversight committee, phase"
UNBROKEN = "Donaudampfschifffahrtselektrizitätenhauptbetriebswerkbauunterbeamtengesellschaft"
MARKUP = "<img src=x onerror=alert(1)> & {{ 7*7 }} \"'"


def office_view(number):
    """All think alike but the last, who puts the commute first."""
    criteria = {"Cost": 5, "Commute": 2.5, "Room to grow": 1, "Rent": 3, "Running costs": 1}
    if number == 5:
        criteria |= {"Cost": 1, "Commute": 6}
    return criteria | {"Old Town": 1, "Riverside": 3, "Science Park": 2.2 + number / 4}


def office(desk, *, rounds=1):
    """Return the experts, after `rounds` have closed."""
    experts = desk.study(OFFICE, *NAMES)
    for _round in range(rounds):
        for number, expert in enumerate(experts):
            expert.say("/next")
            expert.answer(office_view(number), noise=0.25, seed=number)
        if desk.state == ("open", 1):
            desk.moderator.close_round()
    return experts


def wordy(desk, browser):
    """A funded list in which every text is long, or looks like markup."""
    items = [f"{LONG} one", f"{LONG} two", UNBROKEN, MARKUP]
    names = [f"Professor {UNBROKEN}", f"{LONG} chair", MARKUP, "Dee", "Eve"]
    lines = [f"{LONG} {UNBROKEN} {MARKUP}"[:200], *(f"{item} | {LONG}" for item in items)]
    experts = desk.study("\n".join(lines), *names)
    desk.moderator.set("Preview revisions", "On")
    page = browser.sign_in(desk.moderator).click("Design").click("Add costs")
    for cost, item in enumerate(items, 1):
        page.fill(f"Cost: {item}", f"{cost}000")
    page.fill("Budget", "6000").press("Save the changes")
    for number, expert in enumerate(experts):
        weights = (6, 3, 2, 1) if number < 3 else (1, 6, 1, 9)
        expert.answer(dict(zip(items, weights, strict=True)))
    desk.moderator.close_round()
    return experts


def proposed(desk, browser):
    """A study whose round of proposals has closed."""
    page = browser.sign_in(desk.moderator).click("Studies").click("New study")
    page = page.fill("What is to be decided?", "Ideas").press("Begin with a round of proposals")
    desk.link = page.field("In Telegram").value
    ann, bob = desk.join("Ann"), desk.join("Bob")
    page = page.press("Open the round")
    ann.say("Bike lanes | On the main roads\nPlant more trees\nFree buses")
    bob.say(f"Protected bike lanes\nFree buses\nPlant trees\n{MARKUP}")
    return browser.get(page.address).press("Close the round").click("Design")
