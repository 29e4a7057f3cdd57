# Sourced by .ci/platforms.

# Runs the manual's example on the images of the Fringes sample, in which a shadow covers 20 × 240 pixels.
opencv_example_runs() {
  local folder=$out/opencv-scan
  rm -rf "$folder" && mkdir "$folder"
  # shellcheck disable=SC2016
  sed -n '/^using OpenCvSharp;/,/^```/p' docs/images.md | grep -v '^```' >"$folder/Example.cs"
  publish opencv tests/Platforms/OpenCv "-p:ExampleFile=$folder/Example.cs" || return 1
  publish fringes samples/Fringes || return 1
  dotnet "$out/fringes/Fringes.dll" "$folder/picture.png" >/dev/null || return 1
  (cd "$folder" && dotnet "$out/opencv/OpenCv.dll" >printed.txt) || return 1
  grep -qx '4800 pixels are masked.' "$folder/printed.txt" && grep -q '"Cosines"' "$folder/scanner.json"
}
