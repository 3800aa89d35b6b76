using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FtirCube.Tests.Basics;

/// <summary>Goes by where a type is declared, since released types keep their namespace when they move to another folder.</summary>
public class FolderDirectionTests
{
    // A folder may use those before it. The first is the library's root.
    private static readonly string[] Order =
    [
        "", "Algebra", "Text", "Storage", "Hdf5", "Cubes", "Devices", "Corrections", "Spectra", "Calibration", "Motion", "Substances",
        "Detection",
        "Results", "Flux", "Locating", "Exchange", "Processing", "Characterization", "Simulation", "Campaigns", "Benchmarking",
    ];

    [Fact]
    public void EachFolderUsesOnlyThoseBeforeIt()
    {
        string library = LibraryFolder();
        var sources = Directory.EnumerateFiles(library, "*.cs", SearchOption.AllDirectories)
            .Select(path => (Path: Path.GetRelativePath(library, path).Replace('\\', '/'), Text: File.ReadAllText(path)))
            .Where(source => FolderOf(source.Path) is not ("bin" or "obj")).ToList();
        Assert.Empty(sources.Select(source => FolderOf(source.Path)).Except(Order));

        string[] wrong = UsesOfLaterFolders(sources);
        Assert.True(wrong is [], string.Join('\n', wrong));
    }

    [Fact]
    public void OnlyItsOwnFolderKnowsHowHdf5IsLaidOut()
    {
        string own = Path.Combine(LibraryFolder(), "Hdf5") + Path.DirectorySeparatorChar;
        string[] inner = ["Hdf5.Reading", "Hdf5.Writing", "Hdf5.Chunks"];
        var others = Directory.EnumerateFiles(Path.GetDirectoryName(LibraryFolder()), "*.cs", SearchOption.AllDirectories)
            .Where(path => !path.StartsWith(own, StringComparison.Ordinal));
        Assert.DoesNotContain(others, path => inner.Any(File.ReadAllText(path).Contains));
    }

    [Fact]
    public void TypesAndExtensionsCountWhateverTheirNamespaceButNamesakesDoNot()
    {
        string[] found = UsesOfLaterFolders(
        [
            ("Spectra/Late.cs", "namespace N; static class Late { public const int One = 1; public static int Twice(this int x) => x; }"),
            ("Cubes/Constant.cs", "namespace N; class A { int x = Late.One; }"),
            ("Cubes/Extension.cs", "namespace N; class B { int x = 3.Twice(); }"),
            ("Cubes/Namesake.cs", "namespace N; class C { int Late => 1; int Other => Late; }"),
            ("Results/Allowed.cs", "namespace N; class D { int x = Late.One; }"),
        ]);
        Assert.Equal(["Cubes/Constant.cs uses Late of Spectra", "Cubes/Extension.cs uses Twice of Spectra"], found);
    }

    private static string LibraryFolder([CallerFilePath] string here = "") => Path.GetFullPath("../../../../src/FtirCube", here);

    private static string FolderOf(string path) => path.Split('/') is [var folder, _, ..] ? folder : "";

    private static int Rank(SyntaxTree file) => Array.IndexOf(Order, FolderOf(file.FilePath));

    private static string[] UsesOfLaterFolders(List<(string Path, string Text)> sources)
    {
        SyntaxTree[] files = [.. sources.Select(source => CSharpSyntaxTree.ParseText(source.Text, path: source.Path))];
        var usings = CSharpSyntaxTree.ParseText(
            "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;");

        // Under the library's own name, the compiler may see the kernels' internal types.
        var compilation = CSharpCompilation.Create(
            "FtirCube", [.. files, usings],
            ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
                .Where(path => Path.GetFileName(path) != "FtirCube.dll").Select(path => MetadataReference.CreateFromFile(path)));

        // Binding is slow, so only names that a later folder declares are looked up.
        var declared = files.SelectMany(file => file.GetRoot().DescendantNodes()).ToLookup(DeclaredName, node => Rank(node.SyntaxTree));
        return
        [
            .. files.SelectMany(file =>
            {
                var model = compilation.GetSemanticModel(file);
                return from name in file.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
                       where declared[name.Identifier.Text].Any(rank => rank > Rank(file))
                       let meaning = model.GetSymbolInfo(name)
                       let symbol = meaning.Symbol ?? meaning.CandidateSymbols.FirstOrDefault()
                       let home = symbol is INamespaceSymbol ? null : symbol?.Locations.FirstOrDefault()?.SourceTree
                       where home is not null && Rank(home) > Rank(file)
                       select $"{file.FilePath} uses {name.Identifier.Text} of {FolderOf(home.FilePath)}";
            }).Distinct(),
        ];
    }

    /// <summary>Of a type or an extension method: any other member is reached through one of these.</summary>
    private static string DeclaredName(SyntaxNode node) => node switch
    {
        BaseTypeDeclarationSyntax type => type.Identifier.Text,
        DelegateDeclarationSyntax type => type.Identifier.Text,
        MethodDeclarationSyntax { ParameterList.Parameters: [var first, ..] } method when first.Modifiers.Any(SyntaxKind.ThisKeyword) =>
            method.Identifier.Text,
        _ => null,
    };
}
