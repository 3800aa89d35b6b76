using System.CommandLine;
using System.Text.Json.Nodes;
using FtirCube.Devices;

namespace FtirCube.Cli.Commands;

internal static class DevicesCommand
{
    public static Command Create(Terminal terminal)
    {
        var json = SharedOptions.Json();
        var command = new ExampledCommand("devices", "List the devices, and say which one `auto` takes and why.", "devices") { json };
        command.SetAction(parsed =>
        {
            var devices = DeviceList.All();
            if (parsed.GetValue(json))
            {
                terminal.Json(new JsonObject
                {
                    ["devices"] = new JsonArray([.. devices.Select(device => new JsonObject
                    {
                        ["id"] = device.Id,
                        ["name"] = device.Name,
                        ["memory_bytes"] = device.MemoryBytes,
                        ["chosen"] = device.PassedOver is null,
                        ["passed_over"] = device.PassedOver,
                    })]),
                });
                return;
            }
            terminal.Table(
            [
                ["device", "name", "memory", "auto"],
                .. devices.Select(device => new[]
                {
                    device.Id, device.Name ?? "-", device.MemoryBytes is { } bytes ? $"{bytes / 1e9:0.0} GB" : "-",
                    device.PassedOver is null ? "chosen" : $"passed over: {device.PassedOver}",
                }),
            ]);
        });
        return command;
    }
}
