// Repeats Section V of the paper and compares the methods under Gaussian noise. Draws the figures in the docs.
//
//   Figures [FOLDER]
using Figures;

if (args.Length > 1 || args.Any(argument => argument.StartsWith('-')))
{
    Console.Error.WriteLine("Give the folder to write, or nothing.");
    return 1;
}

string folder = args.FirstOrDefault() ?? Path.Combine("artifacts", "figures");
Directory.CreateDirectory(folder);
SectionV.Run(folder);
GaussianNoise.Run(folder);
RandomReadings.Run();
Console.WriteLine($"Wrote the figures to {folder}");
return 0;
