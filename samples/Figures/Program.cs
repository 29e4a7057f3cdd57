// Repeats Section V of the paper and compares the methods under Gaussian noise. Draws the figures in the docs.
//
//   Figures [FOLDER]
using Figures;

string folder = args.FirstOrDefault() ?? Path.Combine("artifacts", "figures");
Directory.CreateDirectory(folder);
SectionV.Run(folder);
GaussianNoise.Run(folder);
RandomReadings.Run();
Console.WriteLine($"Wrote the figures to {folder}");
