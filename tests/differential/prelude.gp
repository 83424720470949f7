\\ What the claims use. `one` is that of the ring, and `p` its characteristic.
x; y; t; n; a; true = 1; false = 0;
default(realprecision, 300);
C(v) = v * one;
same(u, v) = u - v == 0;
deg(f, v = 'x) = if(f == 0, -1, poldegree(f, v));
P(f) = if(f == 0, 0, Pol(f));
monic(f) = if(f == 0, 0, f / pollead(f, 'x));
associates(f, g) = if(f == 0 || g == 0, f == g, same(f * lead(g), g * lead(f)));
lead(f) = pollead(pollead(f, 'x), 'y);
irreducibles(f) = if(deg(f) < 1, 0, vecsum(factor(f)[, 2]));
swap(f) = substvec(f, ['x, 'y], ['y, 'x]);
solves(M, X, Y) = same(M * Col(X), Col(Y));
vanishes(f, order) = f == 0 || valuation(f, 'x) >= order;

\\ The subresultant of index j, from its definition.
subresultant(f, g, j) = {
  my(m = deg(f), k = deg(g), w = m + k - j, rows, M);
  rows = concat(vector(k - j, i, f * 'x^(k - j - i)), vector(m - j, i, g * 'x^(m - j - i)));
  M = matrix(#rows, w, i, l, polcoef(rows[i], w - l, 'x));
  sum(i = 0, j, matdet(concat(M[, 1..#rows - 1], M[, w - i])) * 'x^i);
}

\\ Sylvester's determinant, which needs no division.
sylvester(f, g) = if(f == 0 || g == 0, 0, C(polresultant(lift(P(f)), lift(P(g)), 'x)));

\\ The terms from `start` on, of a(n + r) = step(n) . [a(n), ..., a(n + r - 1), 1].
unroll(step, v, start, count) = {
  my(found = vector(count));
  for(k = 0, start + count - 1,
    if(k >= start, found[k - start + 1] = v[1]);
    if(k + #v < start + count, v = concat(v[^1], concat(v, 1) * step(k)~), v = concat(v[^1], 0)));
  found;
}

\\ The least weight in the span of the rows, modulo a prime.
distance(G) = {
  my(least = oo, w);
  forvec(m = vector(#G~, i, [0, p - 1]), w = hammingweight(lift(m * G)); if(w, least = min(least, w)));
  least;
}

\\ The dimension of the span of a matrix's powers.
powers_rank(M) = matrank(Mat([concat(Vec(C(N))) | N <- concat([matid(#M)], powers(M, #M)[^1])]));

\\ Whether the rows are LLL-reduced, for 3/4 and 0.52.
is_reduced(M) = {
  my(Q = qfgaussred(M * M~));
  for(j = 2, #Q,
    for(i = 1, j - 1, if(abs(Q[i, j]) > 52 / 100, return(0)));
    if(Q[j, j] < (3 / 4 - Q[j - 1, j]^2) * Q[j - 1, j - 1], return(0)));
  1;
}

\\ The matrix with these [row, column, entry].
scatter(rows, columns, entries) = {
  my(M = matrix(rows, columns));
  foreach(entries, e, M[e[1], e[2]] = e[3]);
  M;
}

\\ The matrix M with M[i, j] - M[i - 1, j - 1] = D[i, j].
undisplace(D) = {
  for(i = 2, #D, for(j = 2, #D, D[i, j] += D[i - 1, j - 1]));
  D;
}

\\ The reversion of x + ..., in any characteristic.
reversion(f) = {
  my(order = serprec(f, 'x), h = truncate(f), X = C('x) + O('x^order), g = X);
  for(k = 0, logint(order, 2), g -= (subst(h, 'x, g) - X) / subst(h', 'x, g));
  g;
}

\\ The words in the span of the rows that are nearest to a word, modulo a prime.
nearest(G, word) = {
  my(all = List(), least);
  forvec(m = vector(#G~, i, [0, p - 1]), listput(all, lift(m * G)));
  least = vecmin([hammingweight(lift(word - w)) | w <- all]);
  Set([w | w <- all, hammingweight(lift(word - w)) == least]);
}

\\ The operator x d/dx, where t stands for log x.
euler(f) = 'x * deriv(f, 'x) + deriv(f, 't);
