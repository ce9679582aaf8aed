"""Open-PSA's numerical expressions. A distribution gives its mean, or is drawn."""

import functools
import math
import operator
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from reportgen.errors import suggestion
from reportgen.methods.fault_tree.deviates import DEVIATES, levels
from reportgen.methods.fault_tree.diagram import Floats
from reportgen.readers.trees.open_psa.elements import Element
from reportgen.readers.trees.open_psa.names import Names

# XFTA writes the second.
TIME_TAGS = ("system-mission-time", "mission-time")
_DEEPEST = 200
_PLAIN_UNITS = (None, "hours", "hours-1", "bool", "int", "float", "demands")
_ANY = range(1, 10**6)
# A number, or an array of draws.
Value = Any
# The definition that holds an expression, and its place among the arguments at each level.
_Path = tuple[str | int | None, ...]


def _any_drawn(values: Iterable[Value]) -> bool:
    return np.ndarray in map(type, values)


def _of_either(number: Callable[..., float], draws: Callable[..., Any]) -> Callable[..., Any]:
    """Of a number, `math` raises an error where NumPy gives no value."""
    return lambda *values: (draws if _any_drawn(values) else number)(*values)


_exp, _expm1 = _of_either(math.exp, np.exp), _of_either(math.expm1, np.expm1)
_pow = _of_either(math.pow, np.power)
_least, _most = _of_either(min, np.minimum), _of_either(max, np.maximum)
_where = _of_either(lambda condition, one, other: one if condition else other, np.where)


def _exponential(rate: Value, time: Value) -> Value:
    return -_expm1(-rate * time)


def _repairable(on_demand: Value, rate: Value, repair: Value, time: Value) -> Value:
    both = rate + repair
    steady = rate / _where(both, both, 1.0)
    return on_demand * _exp(-both * time) + steady * _exponential(both, time)


def _weibull(scale: Value, shape: Value, start: Value, time: Value) -> Value:
    return -_expm1(-_pow(_most(0.0, time - start) / scale, shape))


def _periodic_test(rate: Value, period: Value, first: Value, time: Value) -> Value:
    """Tests are perfect and repair is instant. One that is due at `time` has yet to be made."""
    since = (time - first) % _where(time <= first, 1.0, period)
    return _exponential(rate, _where(time <= first, time, _where(since, since, period)))


def _folded(operation: Callable[[Value, Value], Value]) -> Callable[..., Value]:
    return lambda *values: functools.reduce(operation, values)


_total = _of_either(lambda *values: math.fsum(values), _folded(operator.add))
_Operations = dict[str, tuple[Container[int], Callable[..., Value]]]
_LAWS: _Operations = {
    "exponential": ([2], _exponential),
    "GLM": ([4], _repairable),
    "Weibull": ([4], _weibull),
    "periodic-test": ([4], _periodic_test),
}
DEVIATE_TAGS = {name if name == "histogram" else f"{name}-deviate": name for name in DEVIATES}
_COUNTS = {"lognormal": [2, 3], "histogram": range(3, 10**6)}
_OPERATIONS: _Operations = {
    **_LAWS,
    **{tag: (_COUNTS.get(name, [2]), DEVIATES[name].mean) for tag, name in DEVIATE_TAGS.items()},
    "add": (_ANY, _folded(operator.add)),
    "sub": (_ANY, _folded(operator.sub)),
    "mul": (_ANY, _folded(operator.mul)),
    "div": (_ANY, _folded(operator.truediv)),
    "min": (_ANY, _folded(_least)),
    "max": (_ANY, _folded(_most)),
    "mean": (_ANY, lambda *values: _total(*values) / len(values)),
    "neg": ([1], operator.neg),
    "abs": ([1], abs),
    "exp": ([1], _exp),
    "log": ([1], _of_either(math.log, np.log)),
    "log10": ([1], _of_either(math.log10, np.log10)),
    "sqrt": ([1], _of_either(math.sqrt, np.sqrt)),
    "pow": ([2], _pow),
}


@dataclass
class Evaluator:
    """With a `count` it draws each distribution so many times, and without one takes its mean."""

    parameters: Names
    count: int | None = None
    _known: dict[tuple[str, float], Value] = field(default_factory=dict)

    def share(self, what: str, element: Element, scope: str, hours: float) -> float:
        """The value of an expression that must lie from 0 to 1."""
        value: float = self._value(element, scope, hours, ())
        if not 0 <= value <= 1:
            raise element.refusal(f"{what} must be from 0 to 1, and is {value:.15g}.")
        return value + 0.0

    def draws(self, owner: str, element: Element, scope: str, hours: float, count: int) -> Floats:
        """Clipped to lie from 0 to 1. A distribution's place in its owner seeds its draws."""
        with np.errstate(all="ignore"):
            drawn = Evaluator(self.parameters, count)._value(element, scope, hours, (owner,))
        return np.asarray(np.clip(drawn, 0.0, 1.0))

    def tags_under(self, expression: Element, scope: str) -> set[str]:
        """What an expression is made of, through all the parameters that it names."""
        met, pending = {expression}, [(expression, scope)]
        for element, where in pending:
            if element.tag == "parameter":
                found = self.parameters.definitions.get(self.parameters.resolve(element, where))
                element, where = (found.element, found.scope) if found else (element, where)
            pending.extend((child, where) for child in element.children if child not in met)
            met.update(element.children)
        return {element.tag for element in met}

    def _value(self, element: Element, scope: str, hours: float, path: _Path) -> Value:
        tag = element.tag
        if len(path) > _DEEPEST + bool(self.count):
            raise element.refusal(f"expressions refer to others more than {_DEEPEST} levels deep.")
        _check_unit(element)
        if tag in ("float", "int"):
            return _number(element)
        if tag == "bool":
            return float(element.truth())
        if tag in TIME_TAGS:
            return hours
        if tag == "parameter":
            return self._parameter(element, scope, hours, len(path))
        if tag not in _OPERATIONS:
            raise element.unsupported()
        (counts, operation), arguments = _OPERATIONS[tag], _arguments(element)
        if len(arguments) not in counts:
            raise element.refusal(f"<{tag}> with {len(arguments)} arguments is not supported.")
        values = [self._value(each, scope, hours, (*path, i)) for i, each in enumerate(arguments)]
        if self.count and (tag in DEVIATE_TAGS or _any_drawn(values)):
            return _drawn(element, values, path, self.count)
        if tag in _LAWS and min(values) < 0:
            raise element.refusal(
                f"<{tag}> cannot take a negative number, such as {min(values):g}."
            )
        try:
            return operation(*values)
        except (ArithmeticError, ValueError):
            shown = ", ".join(f"{value:g}" for value in values[:5])
            raise element.refusal(f"<{tag}> has no value for {shown}.") from None

    def _parameter(self, reference: Element, scope: str, hours: float, depth: int) -> Value:
        name, definitions = self.parameters.resolve(reference, scope), self.parameters.definitions
        if name not in definitions:
            raise reference.refusal(
                f'there is no parameter "{name}". {suggestion(name, definitions)}'
            )
        if (name, hours) not in self._known:
            self._known[name, hours] = None
            found = definitions[name]
            _check_unit(found.element)
            # As long as the way here, and the same from wherever the parameter is used.
            path = (*[None] * depth, f"parameter {name}")
            self._known[name, hours] = self._value(
                found.element.only_child(), found.scope, hours, path
            )
        if (value := self._known[name, hours]) is None:
            raise reference.refusal(f'the parameter "{name}" is in a cycle: it depends on itself.')
        return value


def _arguments(element: Element) -> list[Element]:
    if element.tag != "histogram":
        return element.children
    bins = element.children[1:]
    if not bins or any(each.tag != "bin" or len(each.children) != 2 for each in bins):
        raise element.refusal(
            "<histogram> needs its lowest edge, and then a <bin> of an upper edge and a weight."
        )
    return [element.children[0], *(part for each in bins for part in each.children)]


def _drawn(element: Element, values: list[Value], path: _Path, count: int) -> Floats:
    tag = element.tag
    if tag in DEVIATE_TAGS:
        deviate = DEVIATES[DEVIATE_TAGS[tag]]
        if not np.all(deviate.is_valid(*values)):
            raise element.refusal(f"<{tag}> needs {deviate.needs}.")
        key = repr([step for step in path if step is not None])
        drawn = deviate.at(levels(key, count), *values)
    else:
        # The tail of a normal distribution can put a rate below 0.
        values = [np.maximum(each, 0.0) for each in values] if tag in _LAWS else values
        drawn = _OPERATIONS[tag][1](*values)
    if np.isnan(drawn).any():
        raise element.refusal(f"<{tag}> has no value for some draws of the distributions in it.")
    return np.asarray(drawn)


def _check_unit(element: Element) -> None:
    if (unit := element.attributes.get("unit")) not in _PLAIN_UNITS:
        raise element.refusal(f'the unit "{unit}" is not supported. Give it in hours or hours-1.')


def _number(element: Element) -> float:
    written = element.attribute("value")
    try:
        value = float(written)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        comma = " Write the decimal mark as a point." if "," in written else ""
        raise element.refusal(f'<{element.tag}> needs a number, not "{written}".{comma}')
    return value
