"""The game, under the name that the lessons use."""

from ..widgets.game.widget import Game

__all__ = ["Game"]
