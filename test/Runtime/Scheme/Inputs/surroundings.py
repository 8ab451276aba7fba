"""Runs surroundings.rkt's executable among signals, slow pipes and limits."""

import os
import pathlib
import signal
import subprocess
import sys
import time

PIPE = subprocess.PIPE
program, host = sys.argv[1:]


def start(case, executable=program, **options):
    for name in ["ready", "file"]:
        pathlib.Path(name).unlink(missing_ok=True)
    streams = {"stdin": PIPE, "stdout": PIPE, "stderr": PIPE}
    return subprocess.Popen([executable, case], **{**streams, **options})


def await_ready(process):
    while not os.path.exists("ready"):
        assert process.poll() is None
        time.sleep(0.005)


def await_blocked(process):
    """Returns when the process waits for something, or has ended."""
    status = pathlib.Path(f"/proc/{process.pid}/stat")
    while status.read_text().rpartition(")")[2].split()[0] not in "SZ":
        time.sleep(0.005)


def count_lines(output):
    """The output must be the start of the numbers, with none lost or twice."""
    count = output.count(b"\n")
    assert b"".join(b"%d\n" % n for n in range(count + 1)).startswith(output)
    return count


def signals_flush():
    for number in [signal.SIGINT, signal.SIGTERM, signal.SIGHUP]:
        for case in ["spin", "sleep", "read"]:
            process = start(case)
            await_ready(process)
            process.send_signal(number)
            process.send_signal(number)
            assert process.wait() == 1
            message = b"" if number == signal.SIGHUP else b"user break\n"
            assert process.communicate() == (b"unflushed", message)
            assert pathlib.Path("file").read_text() == "to a file"


def signals_wait_for_a_write():
    process = start("flood")
    await_blocked(process)
    process.terminate()
    assert count_lines(process.communicate()[0]) > 0
    assert process.returncode == 1
    for _ in range(20):
        with open("output", "wb") as output:
            process = start("flood", stdout=output)
        await_ready(process)
        process.terminate()
        assert process.wait() == 1
        count_lines(pathlib.Path("output").read_bytes())


def a_later_signal_ends_a_stuck_flush():
    process = start("flood")
    await_ready(process)
    await_blocked(process)
    while process.poll() is None:
        process.terminate()
        time.sleep(0.1)
    assert process.returncode == -signal.SIGTERM


def nohup_holds():
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    process = start("read")
    signal.signal(signal.SIGHUP, signal.SIG_DFL)
    await_ready(process)
    process.send_signal(signal.SIGHUP)
    assert process.communicate(b" line\n") == (b"unflushed line", b"")


def a_host_keeps_its_signals():
    process = start("read", executable=host)
    await_ready(process)
    await_blocked(process)
    process.terminate()
    assert process.stderr.read(4) == b"host"
    assert process.communicate(b" line\n") == (b"unflushed line", b"")
    assert process.returncode == 0


def late_input_arrives():
    reader, writer = os.pipe()
    os.set_blocking(reader, False)
    process = start("ask", stdin=reader)
    assert process.stdout.read(5) == b"name?"
    for part in [b"caf\xc3", b"\xa9\n"]:
        await_blocked(process)
        os.write(writer, part)
    assert process.communicate() == ("café".encode(), b"")


def slow_output_arrives():
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    process = start("count", stdout=writer)
    os.close(writer)
    await_blocked(process)
    assert count_lines(os.fdopen(reader, "rb").read()) == 100000
    assert process.wait() == 0


def errors_are_reported():
    process = start("ask", stdin=os.open(".", os.O_RDONLY))
    assert b"error reading from stream port" in process.communicate()[1]
    assert process.returncode == 1
    for case in ["ask", "count"]:
        process = start(case, stdout=os.open("/dev/full", os.O_WRONLY))
        assert b"No space left" in process.communicate()[1]
        assert process.returncode == 1


def the_limit_covers_tables_and_gmp():
    limited = {**os.environ, "SEGNO_MAX_MEMORY": "64M"}
    for case, output in [("identities", b""), ("digits", b"before")]:
        process = start(case, env=limited)
        assert process.stdout.read() == output
        assert b"error: out of memory" in process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
        assert os.waitstatus_to_exitcode(status) == 1
        assert usage.ru_maxrss < 72 * 1024, usage.ru_maxrss


signal.signal(signal.SIGHUP, signal.SIG_DFL)
the_limit_covers_tables_and_gmp()
signals_flush()
signals_wait_for_a_write()
a_later_signal_ends_a_stuck_flush()
nohup_holds()
a_host_keeps_its_signals()
late_input_arrives()
slow_output_arrives()
errors_are_reported()
