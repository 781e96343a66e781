import numpy as np
import pytest

from conversion.storage.archive import pack_archive, pack_weights, read_weights
from conversion.types import ConversionError
from conversion.writer.columns import COLUMNS
from conversion.writer.network import open_networks


def test_weights_open_for_the_features_that_they_were_fitted_for(tmp_path):
    (tmp_path / "w.bin").write_bytes(pack_weights({"full": np.array([1.0, 2.0])}, ["cost", "length"]))
    assert {name: list(array) for name, array in read_weights(tmp_path / "w.bin", ("cost", "length")).items()} == {
        "full": [1, 2]
    }


@pytest.mark.parametrize(
    ("expected", "cause"),
    [
        (("length", "cost"), "cost where length"),
        (("cost", "size"), "length where size"),
        (("cost",), "length where none"),
        (("cost", "length", "size"), "none where size"),
    ],
)
def test_weights_refuse_code_that_expects_other_features(tmp_path, expected, cause):
    (tmp_path / "w.bin").write_bytes(pack_weights({"full": np.zeros(2)}, ["cost", "length"]))
    with pytest.raises(ConversionError, match=rf"w\.bin was fitted for other features \({cause} is expected"):
        read_weights(tmp_path / "w.bin", expected)


def test_weights_that_name_no_features_are_refused(tmp_path):
    (tmp_path / "w.bin").write_bytes(pack_archive({"full": np.zeros(2)}))
    with pytest.raises(ConversionError, match="other features"):
        read_weights(tmp_path / "w.bin", ("cost", "length"))


def test_the_writers_networks_have_a_weight_for_each_named_column():
    for kind, (counted, given) in COLUMNS.items():
        network = open_networks()[kind]
        assert (len(network.hidden), network.weights.shape[2]) == (len({*counted, *given}), len(counted))
