"""Independent calculations for the tests. They share no code with the product."""

from math import atan, cos, radians, sin, sqrt, tan

import numpy as np
import shapely


def mononobe_okabe(phi, delta, alpha=0.0, beta=0.0, kh=0.0, kv=0.0):
    phi, delta, alpha, beta = map(radians, (phi, delta, alpha, beta))
    theta = atan(kh / (1 - kv))
    root = sqrt(sin(phi + delta) * sin(phi - beta - theta) / (cos(alpha + delta + theta) * cos(alpha - beta)))
    below = cos(theta) * cos(alpha) ** 2 * cos(alpha + delta + theta) * (1 + root) ** 2
    return (1 - kv) * cos(phi - alpha - theta) ** 2 / below


def brute_wedge(foot, ground, phi, delta, gamma, loads=(), kh=0.0, c=0.0, water=None, gamma_sub=0.0, step=0.05):
    """The greatest thrust on a vertical plane: each wedge is cut out as a polygon and its forces solved as a system.

    `ground` starts above the foot. `loads` are (from, to, pressure).
    """
    crack = 2 * c / gamma * tan(radians(45 + phi / 2))
    line = [*ground, (ground[-1][0] + 3000, ground[-1][1])]
    lowered = shapely.LineString([(x, y - crack) for x, y in line])
    soil = shapely.Polygon([(foot[0], -50), *line, (line[-1][0], -50)])
    best = 0.0
    for omega in np.radians(np.arange(3, 89.9, step)):
        far = (foot[0] + 3000 * cos(omega), foot[1] + 3000 * sin(omega))
        hits = shapely.get_coordinates(lowered.intersection(shapely.LineString([foot, far])))
        end = tuple(hits[hits[:, 0].argmin()])
        wedge = soil.intersection(shapely.Polygon([foot, end, (end[0], 500), (foot[0], 500)]))
        wet = wedge.intersection(shapely.box(-1e4, -1e4, 1e4, water)).area if water else 0.0
        load = sum(q * max(0.0, min(b, end[0]) - max(a, foot[0])) for a, b, q in loads)
        mass = gamma * wedge.area + load
        along, normal = np.array([cos(omega), sin(omega)]), np.array([-sin(omega), cos(omega)])
        known = (
            np.array([-kh * mass, -(mass - (gamma - gamma_sub) * wet)]) + c * np.hypot(*np.subtract(end, foot)) * along
        )
        directions = np.column_stack(([cos(radians(delta)), sin(radians(delta))], normal + tan(radians(phi)) * along))
        best = max(best, np.linalg.solve(directions, -known)[0])
    return best


def brute_slices(foot, ground, soil_at, delta, loads=(), kh=0.0, step=0.25, count=3000):
    """The greatest thrust on a vertical plane, by straight slip planes and thin vertical slices that never pull.

    `soil_at(x, y)` gives φ, c, and the weight and the mass of the ground over that point."""
    xs, ys = np.array(ground).T
    x = foot[0] + (np.arange(count) + 0.5) * (width := 15.0 / count)
    load = sum(q * ((x > a) & (x < b)) for a, b, q in loads)
    best = 0.0
    for omega in np.radians(np.arange(20, 89, step)):
        y = foot[1] + (x - foot[0]) * tan(omega)
        phi, c, weight, mass = soil_at(x, y)
        slip = omega - np.radians(phi)
        drive = (weight + load) * np.sin(slip) + kh * (mass + load) * np.cos(slip)
        drive -= np.clip(drive, 0, c * np.cos(np.radians(phi)) / cos(omega))
        inside = np.logical_and.accumulate(y < np.interp(x, xs, ys))
        best = max(best, width * np.sum(inside * drive / np.cos(slip - radians(delta))))
    return best


def plate_by_elements(span, nu, count=20):
    """A unit-high plate under unit pressure, by cubic Hermite elements: the moments at the middle of the root,
    halfway up a side, and at the middle of the free edge."""
    poly = np.polynomial.Polynomial

    def line(length, fixed):
        h, size = length / count, 2 * count + 2
        shapes = [poly([1, 0, -3, 2]), poly([0, 1, -2, 1]) * h, poly([0, 0, 3, -2]), poly([0, 0, -1, 1]) * h]
        forms = [[shape.deriv(order) / h**order for shape in shapes] for order in range(3)]
        products, load = np.zeros((3, 3, size, size)), np.zeros(size)
        own = np.array([[[[(f * g).integ()(1) * h for g in b] for f in a] for b in forms] for a in forms])
        for start in range(0, 2 * count, 2):
            products[:, :, start : start + 4, start : start + 4] += own
            load[start : start + 4] += [shape.integ()(1) * h for shape in shapes]
        free = np.delete(np.arange(size), fixed)

        def at(node, order):
            """Curvatures are best at Gauss points: extrapolate from those of the two elements at the node."""
            if order == 0:
                return np.eye(size)[2 * node][free]
            first = min(max(node - 1, 0), count - 2)
            places = [(element, 0.5 + offset / 12**0.5) for element in (first, first + 1) for offset in (-1, 1)]
            rows = np.zeros((4, size))
            for row, (element, t) in zip(rows, places, strict=True):
                row[2 * element : 2 * element + 4] = [form(t) for form in forms[2]]
            return np.polyfit([element + t - node for element, t in places], rows, 3)[-1][free]

        return products[:, :, free][:, :, :, free], load[free], at

    (X, fx, x), (Y, fy, y) = line(span, [0, 1, -2, -1]), line(1.0, [0, 1])
    stiffness = np.kron(X[2, 2], Y[0, 0]) + np.kron(X[0, 0], Y[2, 2]) + 2 * (1 - nu) * np.kron(X[1, 1], Y[1, 1])
    stiffness += nu * (np.kron(X[2, 0], Y[0, 2]) + np.kron(X[0, 2], Y[2, 0]))
    w = np.linalg.solve(stiffness, np.kron(fx, fy)).reshape(len(fx), len(fy))
    half = count // 2
    edge = x(half, 2) @ w @ y(count, 0) + nu * x(half, 0) @ w @ y(count, 2)
    return x(half, 0) @ w @ y(0, 2), x(0, 2) @ w @ y(half, 0), edge
