import pickle

import pytest

from synthcycle.errors import DataError, SpecificationError
from synthcycle.fitting.spec import Spec


@pytest.mark.parametrize("option", ["method", "h", "p", "weights", "solver"])
def test_an_error_names_its_option_even_from_another_process(option):
    with pytest.raises(SpecificationError) as caught:
        Spec(**{option: "nonsense"})
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.option, str(copy)) == (option, str(caught.value))


def test_an_error_about_no_option():
    assert DataError("The file is empty.").option is None
