"""The public maps against their second definitions, and as values."""

import copy
import pickle
import random

import pytest
from objects import long_member, some_walls

import combi
from bijections.bijection import sets_at
from bijections.catalogue import MAPS
from bijections.reference.catalogue import SECOND
from generators.sets import Pair, Pairs


def agree(name, backward, item):
    f = MAPS[name].inverse if backward else MAPS[name]
    image = f(item)
    assert image == SECOND[name][backward](*sets_at(f, 0)[0].arguments(item)), item
    return image


@pytest.mark.parametrize("name", SECOND)
@pytest.mark.parametrize("backward", [False, True])
def test_on_every_small_input(name, backward):
    for n in range(6):
        for item in sets_at(MAPS[name], n)[backward]:
            agree(name, backward, item)


@pytest.mark.parametrize("name", SECOND)
@pytest.mark.parametrize("seed", range(12))
def test_on_hundreds_of_columns_with_long_runs_and_great_heights(name, seed):
    rng, backward = random.Random(seed), name.startswith("cycle")
    members = sets_at(MAPS[name], 1)[backward]
    kind = type(members.family if isinstance(members, Pairs) else members)
    items = [config := long_member(kind, rng, 500)]
    if isinstance(members, Pairs):
        walls = some_walls(config, kind(len(config)).pairs().walls, rng)
        items = [Pair(config, wall) for wall in walls]
    for item in items:
        assert agree(name, not backward, agree(name, backward, item)) == item


@pytest.mark.parametrize("text", ["X" + "W" * 90, "B" * 90 + "X", "W" * 70 + "X" + "B" * 70])
def test_sweeps_that_go_all_round_the_ring(text):
    config = combi.Configuration(text, text.translate(str.maketrans("BW", "WB")))
    for wall in range(len(text)):
        agree("T-hat", True, agree("T-hat", False, Pair(config, wall)))


@pytest.mark.parametrize("value", [*MAPS.values(), combi.T2.inverse, combi.theta1, combi.theta_hat])
def test_maps_and_rules_are_values(value):
    for twin in (pickle.loads(pickle.dumps(value)), copy.deepcopy(value)):
        assert (twin, hash(twin)) == (value, hash(value))
    assert value != combi.T1.inverse


def test_a_pickled_map_works_and_a_rule_cannot_be_changed():
    assert combi.T2("XWB/XBW", 0) == pickle.loads(pickle.dumps(combi.T2))("XWB/XBW", 0)
    assert combi.dyck.inverse.inverse == combi.dyck
    with pytest.raises(TypeError):
        combi.theta1.rates["BW"] = None
    family = combi.Tasep(2, black=1)
    family.restrictions.clear()
    assert family.restrictions == {"black": 1}


def test_a_bijection_on_a_users_own_iterable_can_be_called():
    f = combi.Bijection(lambda k: -k, lambda k: -k, domain=lambda n: range(-n, n + 1))
    assert (f(3), f.inverse(-3)) == (-3, 3)
