// The sample spreadsheet, which a new user can try at once or download and fill in.

export const SAMPLE = [
  "Title|Author|Call number|Publisher|Year|Pages|Subjects|Barcode",
  "The secret garden|Frances Hodgson Burnett|FIC BUR|F.A. Stokes|1911|375|Gardens--Fiction; Orphans--Fiction|000101",
  "Treasure Island|Robert Louis Stevenson|FIC STE|Cassell|1883|292|Pirates--Fiction|000102",
  "The wind in the willows|Kenneth Grahame|FIC GRA|Methuen|1908|302|Animals--Fiction|000103",
  "Anne of Green Gables|L.M. Montgomery|FIC MON|L.C. Page|1908|429|Orphans--Fiction|000104; 000105",
  "A child's garden of verses|Robert Louis Stevenson|821 STE|Longmans, Green|1885|101|Children's poetry|000106",
  "The chemical history of a candle|Michael Faraday|540 FAR|Griffin, Bohn|1861|208|Chemistry; Combustion|000107",
].map((row) => row.split("|"));
