import threading

from enface.priority import hold_background, mark_background, yield_to_keys


def test_background_work_waits_for_the_answer_and_other_work_does_not():
    def work():
        mark_background()
        yield_to_keys()

    hold_background(3600)
    try:
        background = threading.Thread(target=work)
        background.start()
        yield_to_keys()
        background.join(0.1)
        assert background.is_alive()
    finally:
        hold_background(0)
    background.join(120)
    assert not background.is_alive()
