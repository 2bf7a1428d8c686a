"""Code of the user's own that decides a simulated day."""

from collections.abc import Callable
from typing import TypeAlias

from jitney._dispatcher import Dispatcher
from jitney._errors import InputError
from jitney._public import public
from jitney._records import DurationLike, Request


@public
class Policy:
    """What `simulate` calls at each request and at a set interval. Override either method, or both.

    The simulation runs the clock, the fleet, the traffic and the riders, so its dispatcher refuses the calls
    that would change them. A `copy.deepcopy` of it takes every call, and knows nothing of what is to come.
    """

    interval: DurationLike | None = None
    """`on_interval` is called at each multiple of this, from the first request until the last pickup."""

    def on_request(self, dispatcher: Dispatcher, request: Request) -> object:
        """Books a new request, rejects it, or leaves it among `dispatcher.undecided`.

        By default, it calls `dispatch`. What it returns is ignored. It is not called for a request that is
        invalid, off the network or cancelled at once.
        """
        return dispatcher.dispatch(request)

    def on_interval(self, dispatcher: Dispatcher) -> object:
        """Acts on the fleet and on the undecided requests. By default, it does nothing."""
        return None


PolicyLike: TypeAlias = Policy | Callable[[Dispatcher, Request], object]


class _OnRequest(Policy):
    def __init__(self, function: Callable[[Dispatcher, Request], object]) -> None:
        self._function = function

    def on_request(self, dispatcher: Dispatcher, request: Request) -> object:
        return self._function(dispatcher, request)


def checked(policy: PolicyLike) -> Policy:
    if isinstance(policy, type):
        raise TypeError(f"policy is the class {policy.__name__}. Give an instance of it.")
    if not isinstance(policy, Policy):
        if not callable(policy):
            kind = type(policy).__name__
            raise TypeError(f"policy must be a function or derive from jitney.Policy, and is a {kind}")
        return _OnRequest(policy)
    if policy.interval is None and type(policy).on_interval is not Policy.on_interval:
        raise InputError('the policy has on_interval but no interval. Give it one, such as interval = "5m".')
    return policy
