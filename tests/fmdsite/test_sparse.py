from equipment.models import Intervention
from fmdsite import _sparse


def test_values_that_the_first_rows_lack_are_still_read(plant, add_machine, monkeypatch):
    monkeypatch.setattr(_sparse, "_SAMPLE", 3)
    machine = add_machine("P-1")
    late = [{"ttr": 2.5}, {"cause": "Wear"}, {}, {"suspended": True, "start": "2024-05-06 07:08"}]
    for number, fields in enumerate([{}, {}, {}, *late]):
        Intervention.objects.create(equipment=machine, downtime=number, **fields)
    types = {"id": "int64", "downtime": "float64", "ttr": "float64", "cause": "str"}
    types |= {"suspended": "bool", "start": "datetime64[s]"}
    table = _sparse.sparse_table_of(plant.interventions.order_by("pk"), types)
    assert table.dtypes.astype(str).to_dict() == types
    assert table["downtime"].tolist() == [0, 1, 2, 3, 4, 5, 6]
    assert table["ttr"].dropna().to_dict() == {3: 2.5}
    assert table["cause"].tolist() == ["", "", "", "", "Wear", "", ""]
    assert table["suspended"].tolist() == [False] * 6 + [True]
    assert table["start"].dropna().astype(str).to_dict() == {6: "2024-05-06 07:08:00"}
