"""Django's file cache, with no compression, which takes as long as showing a page."""

import pickle
import zlib
from typing import IO

from django.core.cache.backends.filebased import FileBasedCache


class QuickFileCache(FileBasedCache):
    def _write_content(self, file: IO[bytes], timeout: float | None, value: object) -> None:
        file.write(pickle.dumps(self.get_backend_timeout(timeout), self.pickle_protocol))
        file.write(zlib.compress(pickle.dumps(value, self.pickle_protocol), level=0))
