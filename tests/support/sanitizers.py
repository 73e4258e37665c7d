"""Collects sanitizers' reports in files, so that none is lost with a process that was killed or meant to fail."""
import os

STATUS = 86  # which the program never returns itself
OPTIONS = {
    "ASAN_OPTIONS": "",
    "TSAN_OPTIONS": "halt_on_error=1",
    # Beside the address sanitizer, only the summary reaches the file.
    "UBSAN_OPTIONS": "print_stacktrace=1:print_summary=1",
}


def send_reports_to(folder):
    for name, options in OPTIONS.items():
        os.environ[name] = f"{options}:{os.environ.get(name, '')}:exitcode={STATUS}:log_path='{folder}/report'"


def take_reports(folder):
    reports = []
    for path in sorted(folder.iterdir()):
        reports.append(path.read_text(errors="replace"))
        path.unlink()
    return "".join(reports)
