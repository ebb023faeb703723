import pytest


@pytest.fixture
def only_the_corpus_and_the_climb(monkeypatch):
    for stage in ("small_requests", "medium_requests"):
        monkeypatch.setattr(f"vchc_ref.audit.stages.{stage}", lambda *_, **__: [])
