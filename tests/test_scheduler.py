import threading

import pytest

from enface.errors import CancelledError
from enface.futures import after, gathered, now
from enface.scheduler import Job, Rank, Scheduler


@pytest.fixture
def failures():
    return []


@pytest.fixture
def scheduler(failures):
    scheduler = Scheduler(failures.append)
    yield scheduler
    scheduler.stop()


def held(worker):
    """Keeps the worker busy until the event is set."""
    began, release = threading.Event(), threading.Event()
    worker.post(lambda: began.set() or release.wait(120))
    assert began.wait(120)
    return release


def test_jobs_run_by_rank_and_then_in_order(scheduler):
    worker, ran = scheduler.background, []
    release = held(worker)
    for name, rank in zip("abcd", (Rank.SPARE, Rank.USUAL, Rank.URGENT, Rank.USUAL), strict=True):
        worker.post(lambda name=name: ran.append(name), rank)
    release.set()
    worker.submit(int, Rank.SPARE).result(120)
    assert ran == list("cbda")


def test_a_job_waits_once_and_can_be_moved_or_cancelled(scheduler):
    worker, ran = scheduler.background, []
    jobs = {name: Job(worker, lambda name=name: ran.append(name)) for name in "abcd"}
    release = held(worker)
    for job in (*jobs.values(), jobs["a"]):
        job.schedule()
    jobs["b"].schedule(3600)
    jobs["c"].schedule_within(3600)
    jobs["d"].cancel()
    release.set()
    worker.submit(int).result(120)
    assert ran == ["a", "c"]
    assert jobs["b"].is_scheduled


def test_a_failure_is_reported_and_the_worker_goes_on(scheduler, failures):
    scheduler.requests.post(lambda: 1 / 0)
    with pytest.raises(KeyError):
        scheduler.requests.submit(lambda: {}["key"]).result(120)
    assert [type(error) for error in failures] == [ZeroDivisionError]


def test_stopping_drops_all_but_the_writes(scheduler):
    ran = []
    release = held(scheduler.background)
    query = scheduler.background.submit(lambda: ran.append("query"))

    def save():
        scheduler.writer.post(lambda: ran.append("write"), delay=3600, essential=True)

    scheduler.background.post(save, essential=True)
    scheduler.stop()
    assert not scheduler.drain(0.01)
    release.set()
    assert scheduler.drain(120)
    assert ran == ["write"]
    for future in (query, scheduler.requests.submit(int)):
        assert isinstance(future.exception(0), CancelledError)


def test_an_answer_may_itself_come_later(scheduler):
    later = scheduler.requests.after(now(2), lambda two: scheduler.decoder.submit(lambda: two * 3))
    assert after(later, str).result(120) == "6"


def test_one_part_s_failure_costs_no_other():
    assert gathered([lambda: [1], lambda: 1 / 0, lambda: now([2, 3])]).result(0) == [1, 2, 3]
