"""What every call into the extension that reads or writes files needs around it."""
import threading
import warnings
from typing import ContextManager, Iterable, cast

_LOCK_WITHOUT_H5PY = threading.RLock()


def hdf5_lock() -> ContextManager[object]:
    """h5py's own lock. It may share one HDF5 library with the extension, and two threads must not be in it at once."""
    try:
        from h5py._objects import phil
    except ImportError:
        return _LOCK_WITHOUT_H5PY
    return cast(ContextManager[object], phil)


def pass_on(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, stacklevel=3)
