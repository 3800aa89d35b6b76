using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace FtirCube.Tests.Campaigns;

/// <summary>A Slurm cluster of one node on 127.0.0.1, with a configuration of its own. It ends when it is disposed.</summary>
internal sealed class LocalCluster : IDisposable
{
    public const string Partition = "field";

    // Short and plain, because it holds sockets and is named in slurm.conf.
    private readonly string folder = Directory.CreateTempSubdirectory("slurm").FullName;
    private readonly List<Process> daemons = [];

    public LocalCluster()
    {
        using TcpListener controller = new(IPAddress.Loopback, 0), node = new(IPAddress.Loopback, 0);
        controller.Start();
        node.Start();
        string host = Dns.GetHostName().Split('.')[0];
        File.WriteAllText(Configuration, $"""
            ClusterName=test
            SlurmctldHost={host}(127.0.0.1)
            SlurmctldPort={((IPEndPoint)controller.LocalEndpoint).Port}
            SlurmdPort={((IPEndPoint)node.LocalEndpoint).Port}
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            AuthType=auth/none
            CredType=cred/none
            SlurmUser=root
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            MpiDefault=none
            MailProg=/bin/true
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
            SlurmdParameters=config_overrides
            ReturnToService=2
            StateSaveLocation={folder}/state
            SlurmdSpoolDir={folder}/spool
            SlurmctldPidFile={folder}/slurmctld.pid
            SlurmdPidFile={folder}/slurmd.pid
            SlurmctldLogFile={folder}/slurmctld.log
            SlurmdLogFile={folder}/slurmd.log
            NodeName={host} NodeAddr=127.0.0.1 CPUs=2
            PartitionName={Partition} Nodes={host} State=UP

            """);
        controller.Stop();
        node.Stop();
    }

    public string Logs => string.Concat(Directory.GetFiles(folder, "*.log").Select(File.ReadAllText));

    private string Configuration => Path.Combine(folder, "slurm.conf");

    public void Start()
    {
        // The daemons listen on the address of the host's name, and ask nobody for credentials.
        Assert.True(
            Ask("getent", "ahostsv4", Dns.GetHostName()).StartsWith("127.0.0.1 ", StringComparison.Ordinal),
            "This machine's name must resolve to 127.0.0.1, so that the test's cluster listens nowhere else.");
        foreach (string daemon in (string[])["slurmctld", "slurmd"])
        {
            daemons.Add(Process.Start(Configured(new(Machine.Find(daemon), "-D"))));
            daemons[^1].BeginOutputReadLine();
            daemons[^1].BeginErrorReadLine();
        }
        SmallCampaign.WaitUntil(() => Ask("sinfo", "--noheader", "--format=%t") == "idle", () => Logs, pauseMs: 200);
    }

    /// <summary>Runs a program that knows of this cluster and no other.</summary>
    public (int Code, string Output, string Error) Run(ProcessStartInfo start)
    {
        using var process = Process.Start(Configured(start));
        var error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output, error.Result);
    }

    public string Ask(string program, params string[] arguments) => Run(new(program, arguments)).Output.Trim();

    public void WaitUntilEmpty() => SmallCampaign.WaitUntil(
        () => Run(new("squeue", "--noheader")) is (0, "", _), () => Ask("squeue") + Logs, pauseMs: 200);

    public void Dispose()
    {
        foreach (var daemon in daemons)
        {
            if (daemon == daemons[0] && !daemon.HasExited)
            {
                Ask("scancel", $"--partition={Partition}");
            }
            daemon.Kill(entireProcessTree: true);
            daemon.WaitForExit();
            daemon.Dispose();
        }
        Directory.Delete(folder, recursive: true);
    }

    private ProcessStartInfo Configured(ProcessStartInfo start)
    {
        var inherited = start.Environment.Keys.Where(name => name.Split('_')[0] is "SLURM" or "SBATCH" or "SQUEUE").ToList();
        foreach (string name in inherited)
        {
            start.Environment.Remove(name);
        }
        start.Environment["SLURM_CONF"] = Configuration;
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        return start;
    }
}
