"""Stresses in the concrete (部材の断面計算), and the choice of bars."""
