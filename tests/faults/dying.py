"""`dying.py EVENT COUNT COMMAND…` runs a command, and kills it as the event comes that often.

An event is one of Python's audit events, or the call of a function of that name.
"""

import os
import signal
import sys
from itertools import count

from enface.cli.main import main

event, last, *command = sys.argv[1:]
times = count(1)


def notice(name):
    if name == event and next(times) == int(last):
        os.kill(os.getpid(), getattr(signal, "SIGKILL", 9))


if "." in event:
    sys.addaudithook(lambda name, _: notice(name))
else:
    sys.settrace(lambda frame, *_: notice(frame.f_code.co_name))
main(command)
