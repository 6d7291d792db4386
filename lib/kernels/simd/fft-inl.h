// SPDX-License-Identifier: GPL-3.0-or-later
// An FFT for convolution alone. It decimates in frequency and its inverse in time, so the bins are
// never put in order; that, and split arrays, make it faster here than FFTW.

struct Quad {
    Complex a, b, c, d;
};

HWY_INLINE Quad load_quad(Split from, int at, int step) {
    return {load(from, at), load(from, at + step), load(from, at + 2 * step),
            load(from, at + 3 * step)};
}

HWY_INLINE void store_quad(const Quad& q, Split to, int at, int step) {
    store(q.a, to, at);
    store(q.b, to, at + step);
    store(q.c, to, at + 2 * step);
    store(q.d, to, at + 3 * step);
}

struct Turns {
    Complex once, twice, thrice;
};

HWY_INLINE Turns load_turns(const Twiddles& table, int quarter, int at) {
    return {load(table(quarter, 1), at), load(table(quarter, 2), at), load(table(quarter, 3), at)};
}

template <bool Forward>
HWY_INLINE Quad radix4(const Quad& x, const Turns& w) {
    if constexpr (Forward) {
        const Complex s = x.a + x.c, t = x.a - x.c, u = x.b + x.d, v = x.b - x.d;
        return {s + u, (s - u) * w.twice, Complex{t.re + v.im, t.im - v.re} * w.once,
                Complex{t.re - v.im, t.im + v.re} * w.thrice};
    } else {
        const Complex b = times_conjugate(x.b, w.twice), c = times_conjugate(x.c, w.once),
                      d = times_conjugate(x.d, w.thrice);
        const Complex s = x.a + b, u = x.a - b, t = c + d, v = c - d;
        return {s + t, {u.re - v.im, u.im + v.re}, s - t, {u.re + v.im, u.im - v.re}};
    }
}

/// The radix-2 stage whose partners are `Half` samples apart.
template <bool Forward, int Half>
HWY_INLINE void radix2(Complex& a, Complex& b, Complex turn) {
    if constexpr (!Forward && Half > 1)
        b = times_conjugate(b, turn);
    const Complex difference = a - b;
    a = a + b;
    if constexpr (Forward && Half > 1)
        b = difference * turn;
    else
        b = difference;
}

/// Trades the lanes of `a` whose number has the bit `Half` for those of `b` that lack it, so that
/// partners `Half` apart meet in the same lane of two vectors. It is its own inverse.
template <int Half, class V>
HWY_INLINE void trade(V& a, V& b) {
    const hn::DFromV<V> tag;
    const V x = a, y = b;
    if constexpr (Half == 1) {
        a = OddEven(DupEven(y), x);
        b = OddEven(y, DupOdd(x));
    } else if constexpr (2 * Half == lanes) {
        a = ConcatLowerLower(tag, y, x);
        b = ConcatUpperUpper(tag, y, x);
    } else if constexpr (Half == 2) {
        const hn::Repartition<double, decltype(tag)> pairs;
        a = BitCast(tag, InterleaveLower(pairs, BitCast(pairs, x), BitCast(pairs, y)));
        b = BitCast(tag, InterleaveUpper(pairs, BitCast(pairs, x), BitCast(pairs, y)));
    } else {
        a = OddEvenBlocks(SwapAdjacentBlocks(y), x);
        b = OddEvenBlocks(y, SwapAdjacentBlocks(x));
    }
}

template <int Half>
HWY_INLINE void trade_quad(Quad& q) {
    trade<Half>(q.a.re, q.b.re);
    trade<Half>(q.a.im, q.b.im);
    trade<Half>(q.c.re, q.d.re);
    trade<Half>(q.c.im, q.d.im);
}

template <bool Forward, int Half>
HWY_INLINE void radix2_quad(Quad& q, const Twiddles& table) {
    const Complex turn = load(table(Half, 2), 0);
    radix2<Forward, Half>(q.a, q.b, turn);
    radix2<Forward, Half>(q.c, q.d, turn);
}

/// The stages whose partners lie within one vector.
template <bool Forward, int Half = lanes / 2>
HWY_INLINE void lane_stages(Quad& q, const Twiddles& table) {
    if constexpr (Half > 0 && Forward) {
        trade_quad<Half>(q);
        radix2_quad<Forward, Half>(q, table);
        lane_stages<Forward, Half / 2>(q, table);
    } else if constexpr (Half > 0) {
        lane_stages<Forward, Half / 2>(q, table);
        radix2_quad<Forward, Half>(q, table);
        trade_quad<Half>(q);
    }
}

/// What joins the lane stages to the radix-4 passes: one stage or two, as the size demands.
template <bool Forward>
HWY_INLINE void joining_stages(Quad& q, int block, const Twiddles& table) {
    if (block == 4 * lanes)
        q = radix4<Forward>(q, load_turns(table, lanes, 0));
    else
        radix2_quad<Forward, lanes>(q, table);
}

template <bool Forward>
HWY_INLINE void radix4_pass(Split from, Split to, int size, int quarter, const Twiddles& table) {
    for (int k = 0; k < quarter; k += lanes) {
        const Turns turns = load_turns(table, quarter, k);
        for (int at = k; at < size; at += 4 * quarter)
            store_quad(radix4<Forward>(load_quad(from, at, quarter), turns), to, at, quarter);
    }
}

void forward(Split x, Split bins, int size) {
    const Twiddles& table = Twiddles::shared();
    int block = size;
    for (; block > 4 * lanes; block /= 4, x = bins)
        radix4_pass<true>(x, bins, size, block / 4, table);
    for (int at = 0; at < size; at += 4 * lanes) {
        Quad q = load_quad(bins, at, lanes);
        joining_stages<true>(q, block, table);
        lane_stages<true>(q, table);
        store_quad(q, bins, at, lanes);
    }
}

void inverse_of_products(Split a, Split b, int terms, size_t stride, Split y, int size) {
    const Twiddles& table = Twiddles::shared();
    int block = size;
    while (block > 4 * lanes)
        block /= 4;
    for (int at = 0; at < size; at += 4 * lanes) {
        Quad p = load_quad(a, at, lanes), h = load_quad(b, at, lanes);
        Quad q{p.a * h.a, p.b * h.b, p.c * h.c, p.d * h.d};
        for (int term = 1; term < terms; ++term) {
            p = load_quad(a + term * stride, at, lanes);
            h = load_quad(b + term * stride, at, lanes);
            q = {multiply_add(p.a, h.a, q.a), multiply_add(p.b, h.b, q.b),
                 multiply_add(p.c, h.c, q.c), multiply_add(p.d, h.d, q.d)};
        }
        lane_stages<false>(q, table);
        joining_stages<false>(q, block, table);
        store_quad(q, y, at, lanes);
    }
    for (; block < size; block *= 4)
        radix4_pass<false>(y, y, size, block, table);
}
