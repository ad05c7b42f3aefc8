"""Runs tasks in child processes. The background worker looks at them, so no thread waits."""

from concurrent.futures import Future

from enface.errors import CancelledError
from enface.futures import settle
from enface.jobs.child import ChildProcess
from enface.progress import Report
from enface.project.project import Project
from enface.scheduler import Job, Rank, Worker

_GLANCE_S = 0.05


def run_child(worker: Worker, project: Project, task: str, report: Report) -> Future[list[str]]:
    """A message for each problem that the task met. It is killed when the worker is stopped."""
    outcome: Future[list[str]] = Future()

    def start() -> Future[list[str]]:
        child = ChildProcess(project, task)
        problems: Future[list[str]] = Future()

        def glance() -> None:
            if (found := child.poll(report)) is None:
                job.schedule(_GLANCE_S)
            else:
                problems.set_result(found)

        def kill() -> None:
            child.kill()
            problems.set_exception(CancelledError())

        job = Job(worker, glance, Rank.URGENT, dropped=kill)
        job.schedule(_GLANCE_S)
        return problems

    settle(outcome, start)
    return outcome
