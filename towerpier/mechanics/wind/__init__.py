"""Gust response of towers and decks, and its check by first passage."""
