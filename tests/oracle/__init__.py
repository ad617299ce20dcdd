"""Answers by transforms and closed forms, with no mesh and no absorbing layer."""
