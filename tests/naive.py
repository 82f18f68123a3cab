"""Schoolbook arithmetic on lists of coefficients. It shares no code with the package."""

from sage_names import factorial, matrix


def padded(a, n):
    return list(a[:n]) + [0 * a[0]] * (n - len(a))


def product(a, b, n):
    a, b = padded(a, n), padded(b, n)
    return [sum(a[i] * b[m - i] for i in range(m + 1)) for m in range(n)]


def quotient(a, b, n):
    a, b, q = padded(a, n), padded(b, n), []
    for m in range(n):
        q.append((a[m] - sum(q[i] * b[m - i] for i in range(m))) / b[0])
    return q


def power(a, m, n):
    one = [a[0] ** 0]
    result = padded(one, n)
    for _ in range(abs(m)):
        result = product(result or one, a, n)
    return quotient(one, result or one, n) if m < 0 else result


def compose(a, b, n):
    total = padded([0 * a[0]], n)
    for c in reversed(a[:n]):
        total = product(total, b, n)
        total[0] += c
    return total


def reversion(w, n):
    y = [0 * w[1], 1 / w[1]]
    for m in range(2, n):
        y.append(-compose(w, y, m + 1)[m] / w[1])
    return y[:n]


def exp(a, n):
    return compose([a[0] ** 0 / factorial(k) for k in range(n)], a, n)


def log(a, n):
    one = a[0] ** 0
    return compose([0 * one] + [-one * (-1) ** k / k for k in range(1, n)], [0 * one, *a[1:]], n)


def classical(d, h, n, exponential=False):
    """Return the block whose column k is d h^k."""
    columns = [padded(d, n)]
    while len(columns) < n:
        columns.append(product(columns[-1], h, n))
    weight = factorial if exponential else lambda i: 1
    return matrix(d[0].parent(), n, n, lambda i, k: columns[k][i] * weight(i) / weight(k))


def luzon(f, g, n, exponential=False):
    """Return the block of T(f|g)."""
    x = [0 * g[0], g[0] ** 0]
    return classical(quotient(f, g, n), quotient(x, g, n), n, exponential)


def rows(block):
    return [list(row[: n + 1]) for n, row in enumerate(block.rows())]
