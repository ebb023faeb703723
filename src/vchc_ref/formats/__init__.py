"""Every file that we read or write. `read_instance` is the way in."""

from vchc_ref.formats.readers import FORMATS
from vchc_ref.formats.reading import DECIMAL_MARKS, Source, from_networkx, read_instance

__all__ = ["DECIMAL_MARKS", "FORMATS", "Source", "from_networkx", "read_instance"]
