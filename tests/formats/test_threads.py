"""Reading leaves the process as it was, though several threads read at once."""

import io
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from vchc_ref import read_instance

WORKBOOK = Path(__file__).parent / "field" / "plan.xlsx"


def test_workbooks_in_several_threads_leave_the_warnings_on():
    read_instance(WORKBOOK)  # Libraries set filters of their own as they are imported.
    filters, interval = [*warnings.filters], sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as pool:
            instances = [*pool.map(read_instance, [WORKBOOK] * 40)]
    finally:
        sys.setswitchinterval(interval)
    assert warnings.filters == filters
    assert all(instance == instances[0] for instance in instances)


@pytest.mark.filterwarnings("error")
def test_a_backslash_that_starts_no_escape_is_kept_without_a_warning():
    table = io.StringIO("id,vertices\n" + r"""e,"['C:\data', 'C:\\new', 'caf\xe9']" """)
    assert read_instance(table).vertex_ids == (r"C:\data", r"C:\new", "café")
    edges = io.StringIO(r"a b {'path': 'C:\data', 'pattern': r'\d', 'demand': 2.5}")
    assert 2 * read_instance(edges).demands[0] == 5
