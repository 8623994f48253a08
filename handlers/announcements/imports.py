"""News about answers from files."""

from handlers.messenger import Messenger, announce
from models import Person
from rounds.running.uploads import WorkWanted, noted


@announce.register
def _work_wanted(news: WorkWanted, messenger: Messenger) -> None:
    upload = news.upload
    messenger.order(
        "upload",
        messenger.session.get_one(Person, upload.person_id),
        None,
        step=news.step,
        upload=upload.id,
        name=upload.name,
        file_id=upload.file_id,
        replies=noted(upload).get("replies", {}),
        joined=noted(upload).get("joined", []),
        scales=noted(upload).get("scales", {}),
        rated_items=noted(upload).get("rated_items", []),
        language=noted(upload).get("language"),
    )
