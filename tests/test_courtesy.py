import threading

from enface.courtesy import make_way, step_aside, work_in_background


def test_background_work_waits_for_the_answer_and_other_work_does_not():
    def work():
        work_in_background()
        step_aside()

    make_way(3600)
    try:
        background = threading.Thread(target=work)
        background.start()
        step_aside()
        background.join(0.1)
        assert background.is_alive()
    finally:
        make_way(0)
    background.join(120)
    assert not background.is_alive()
