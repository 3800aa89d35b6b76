namespace FtirCube.Kernels.Fourier;

/// <summary>Two transforms of four: the sums of opposite inputs give the even outputs, their differences the odd ones.</summary>
internal readonly struct Radix8 : IButterfly
{
    private const float RootHalf = 0.70710678119f;

    public static int Radix => 8;

    [MethodImpl(Compile.Inline)]
    public static void Transform<T, TLegs>(TLegs legs)
        where T : struct, ILane<T>
        where TLegs : struct, ILegs<T>
    {
        // The differences wait in the odd legs, where registers are too few to hold them.
        Complex<T> x1 = legs.Load(1), x5 = legs.Load(5), sum15 = x1 + x5, difference15 = Park(legs, 1, x1 - x5);
        Complex<T> x3 = legs.Load(3), x7 = legs.Load(7), sum37 = x3 + x7, difference37 = Park(legs, 3, x3 - x7);
        Complex<T> x0 = legs.Load(0), x4 = legs.Load(4), sum04 = x0 + x4, difference04 = Park(legs, 5, x0 - x4);
        Complex<T> x2 = legs.Load(2), x6 = legs.Load(6), sum26 = x2 + x6, difference26 = Park(legs, 7, x2 - x6);

        Complex<T> even = sum04 + sum26, odd = sum15 + sum37, otherEven = sum04 - sum26, otherOdd = sum15 - sum37;
        legs.Store(0, even + odd);
        legs.Store(4, even - odd);
        legs.Store(2, otherEven.MinusI(otherOdd));
        legs.Store(6, otherEven.PlusI(otherOdd));

        if (T.HasFewRegisters)
        {
            (difference15, difference37, difference04, difference26) = (legs.Load(1), legs.Load(3), legs.Load(5), legs.Load(7));
        }

        // An eighth of a turn is (1 - i) / sqrt(2); the scale waits for the last sum, with which it fuses.
        even = difference04.MinusI(difference26);
        otherEven = difference04.PlusI(difference26);
        odd = difference15.MinusI(difference37);
        otherOdd = difference15.PlusI(difference37);
        odd = odd.MinusI(odd);
        legs.Store(1, even.Plus(odd, RootHalf));
        legs.Store(5, even.Plus(odd, -RootHalf));
        otherOdd = otherOdd.PlusI(otherOdd);
        legs.Store(3, otherEven.Plus(otherOdd, -RootHalf));
        legs.Store(7, otherEven.Plus(otherOdd, RootHalf));
    }

    [MethodImpl(Compile.Inline)]
    private static Complex<T> Park<T, TLegs>(TLegs legs, int leg, Complex<T> value)
        where T : struct, ILane<T>
        where TLegs : struct, ILegs<T>
    {
        if (T.HasFewRegisters)
        {
            legs.Park(leg, value);
        }
        return value;
    }
}
