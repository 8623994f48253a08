"""Changes of wording, which the record lists since they may change what answers meant."""

from engine.record import Change
from models import Study
from rounds import record
from rounds.act import Act


def record_correction(act: Act, study: Study, old: str, new: str) -> None:
    if old != new:
        record.append(act, study, Change("reworded", before=old, after=new))
