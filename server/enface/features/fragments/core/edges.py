"""The old home of `Fit`."""

from enface.languages.edges import Fit as Fit
