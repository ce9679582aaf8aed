"""Open-PSA's numerical expressions. A distribution stands for its mean."""

import functools
import math
import operator
from collections.abc import Callable, Container
from dataclasses import dataclass, field

from reportgen.errors import suggestion
from reportgen.readers.trees.open_psa.elements import Element
from reportgen.readers.trees.open_psa.names import Names

# XFTA writes the second.
TIME_TAGS = ("system-mission-time", "mission-time")
_DEEPEST = 200
_PLAIN_UNITS = (None, "hours", "hours-1", "bool", "int", "float", "demands")
_ANY = range(1, 10**6)


def _exponential(rate: float, time: float) -> float:
    return -math.expm1(-rate * time)


def _repairable(on_demand: float, rate: float, repair: float, time: float) -> float:
    both = rate + repair
    steady = rate / both if both else 0.0
    return on_demand * math.exp(-both * time) + steady * _exponential(both, time)


def _weibull(scale: float, shape: float, start: float, time: float) -> float:
    return -math.expm1(-math.pow(max(0.0, time - start) / scale, shape))


def _periodic_test(rate: float, period: float, first: float, time: float) -> float:
    """Tests are perfect and repair is instant. One that is due at `time` has yet to be made."""
    return _exponential(rate, time if time <= first else (time - first) % period or period)


def _lognormal(first: float, second: float, level: float | None = None) -> float:
    """Three arguments begin with the mean; two are the mean and deviation of the logarithm."""
    return math.exp(first + second**2 / 2) if level is None else first


def _folded(operation: Callable[[float, float], float]) -> Callable[..., float]:
    return lambda *values: functools.reduce(operation, values)


_LAWS: dict[str, tuple[Container[int], Callable[..., float]]] = {
    "exponential": ([2], _exponential),
    "GLM": ([4], _repairable),
    "Weibull": ([4], _weibull),
    "periodic-test": ([4], _periodic_test),
}
_OPERATIONS: dict[str, tuple[Container[int], Callable[..., float]]] = {
    **_LAWS,
    "lognormal-deviate": ([2, 3], _lognormal),
    "normal-deviate": ([2], lambda mean, _deviation: mean),
    "uniform-deviate": ([2], lambda low, high: (low + high) / 2),
    "gamma-deviate": ([2], operator.mul),
    "beta-deviate": ([2], lambda alpha, beta: alpha / (alpha + beta)),
    "add": (_ANY, _folded(operator.add)),
    "sub": (_ANY, _folded(operator.sub)),
    "mul": (_ANY, _folded(operator.mul)),
    "div": (_ANY, _folded(operator.truediv)),
    "min": (_ANY, _folded(min)),
    "max": (_ANY, _folded(max)),
    "mean": (_ANY, lambda *values: math.fsum(values) / len(values)),
    "neg": ([1], operator.neg),
    "abs": ([1], abs),
    "exp": ([1], math.exp),
    "log": ([1], math.log),
    "log10": ([1], math.log10),
    "sqrt": ([1], math.sqrt),
    "pow": ([2], math.pow),
}


@dataclass
class Evaluator:
    parameters: Names
    _known: dict[tuple[str, float], float | None] = field(default_factory=dict)

    def share(self, what: str, element: Element, scope: str, hours: float) -> float:
        """The value of an expression that must lie from 0 to 1."""
        value = self._value(element, scope, hours, 0)
        if not 0 <= value <= 1:
            raise element.refusal(f"{what} must be from 0 to 1, and is {value:.15g}.")
        return value + 0.0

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

    def _value(self, element: Element, scope: str, hours: float, depth: int) -> float:
        tag = element.tag
        if depth > _DEEPEST:
            raise element.refusal(f"expressions refer to others more than {_DEEPEST} levels deep.")
        _check_unit(element)
        if tag in ("float", "int"):
            return _number(element)
        if tag == "bool":
            return float(element.truth())
        if tag in TIME_TAGS:
            return hours
        if tag == "parameter":
            return self._parameter(element, scope, hours, depth)
        if tag not in _OPERATIONS:
            raise element.unsupported()
        counts, operation = _OPERATIONS[tag]
        if len(element.children) not in counts:
            raise element.refusal(
                f"<{tag}> with {len(element.children)} arguments is not supported."
            )
        values = [self._value(child, scope, hours, depth + 1) for child in element.children]
        if tag in _LAWS and min(values) < 0:
            raise element.refusal(
                f"<{tag}> cannot take a negative number, such as {min(values):g}."
            )
        try:
            return operation(*values)
        except (ArithmeticError, ValueError):
            shown = ", ".join(f"{value:g}" for value in values[:5])
            raise element.refusal(f"<{tag}> has no value for {shown}.") from None

    def _parameter(self, reference: Element, scope: str, hours: float, depth: int) -> float:
        name, definitions = self.parameters.resolve(reference, scope), self.parameters.definitions
        if name not in definitions:
            raise reference.refusal(
                f'there is no parameter "{name}". {suggestion(name, definitions)}'
            )
        if (name, hours) not in self._known:
            self._known[name, hours] = None
            found = definitions[name]
            _check_unit(found.element)
            expression = found.element.only_child()
            self._known[name, hours] = self._value(expression, found.scope, hours, depth + 1)
        if (value := self._known[name, hours]) is None:
            raise reference.refusal(f'the parameter "{name}" is in a cycle: it depends on itself.')
        return value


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
