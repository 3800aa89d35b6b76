namespace FtirCube.Kernels;

/// <summary>A kernel whose one step is too long for one GPU thread, so that each pixel gets an <see cref="ITeam"/> of them.</summary>
internal interface ITeamKernel : IKernel
{
    /// <summary>About how many members its work can keep busy. Only the model of a card asks.</summary>
    int MostBusy => int.MaxValue;
}

/// <summary>
/// The threads that run one step together. On a CPU, and in all but an <see cref="ITeamKernel"/>, that is one thread, and all this
/// compiles to nothing.
/// </summary>
/// <remarks>
/// The members meet in every method, and so do the teams of a few neighbouring pixels. A branch around a meeting may therefore depend
/// only on the kernel's arguments and on <see cref="FirstMember"/>. What a member wrote before a meeting, all can read after it.
/// </remarks>
internal interface ITeam
{
    /// <summary>Counted from 0.</summary>
    int Member { get; }

    int Members { get; }

    void Meet();

    /// <summary>The first member for which a condition holds, in any of the neighbouring pixels; else <see cref="Members"/>.</summary>
    int FirstMember(bool condition);
}

/// <inheritdoc/>
internal interface ITeam<T> : ITeam
{
    /// <summary>Gives every member the same combination of all their values.</summary>
    T Combine(T own, Combination how);
}

internal enum Combination { Sum, Least, Greatest }

internal static class Team
{
    /// <summary>A member's part of the items from 0 to <paramref name="count"/>. It may be empty. This is no meeting.</summary>
    [MethodImpl(Compile.Inline)]
    public static (int First, int End) Share<M>(this M team, int count)
        where M : struct, ITeam =>
        team.Members == 1 ? (0, count) : (count * team.Member / team.Members, count * (team.Member + 1) / team.Members);

    /// <summary>Makes of <see cref="ILane{T}.AnyLess"/> an answer that is the same for all who must meet.</summary>
    /// <remarks>It must not branch on <see cref="ITeam.Members"/>: PoCL miscompiles a loop that may or may not meet.</remarks>
    [MethodImpl(Compile.Inline)]
    public static bool Any<M>(this M team, bool condition)
        where M : struct, ITeam => team.FirstMember(condition) < team.Members;

    [MethodImpl(Compile.Inline)]
    public static T Sum<T, M>(this M team, T own)
        where M : struct, ITeam<T> => team.Combine(own, Combination.Sum);

    [MethodImpl(Compile.Inline)]
    public static T Least<T, M>(this M team, T own)
        where M : struct, ITeam<T> => team.Combine(own, Combination.Least);

    [MethodImpl(Compile.Inline)]
    public static T Greatest<T, M>(this M team, T own)
        where M : struct, ITeam<T> => team.Combine(own, Combination.Greatest);
}
