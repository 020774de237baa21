package layout

// releasedDigests holds, for each file that earlier releases wrote and this one
// replaces or removes, the start of its SHA-256 in each, with plain line ends.
// Before a release changes a file that init writes, add the old one here, and a
// whole repository to ../testdata/compatibility.
var releasedDigests = map[string][]string{
	".gitattributes":                       {"1d5d71dcc6ccd28a", "e4d760cb3bcf522b"},
	".gitignore":                           {"bd78915634128f56", "18733ef72723cc23"},
	".github/actions/terraform/action.yml": {"40bde3deb14aa991", "ec43f24c2b68c73e"},
	".github/workflows/apply.yml":          {"ebb715b7744e5aff", "e40ecac34d034d31"},
	".github/workflows/drift.yml":          {"71d49ed7a9c8aec8", "cfb55848dcbb1e9b"},
	".github/workflows/plan.yml":           {"32ff9e309d133e43", "c86340cd1b041cfd"},
	"README.md":                            {"23b72a66994c60a8", "78cb6b609b2619c4"},
	"backend.tf":                           {"7a78245a6c433b3b"},
	"lists.tf":                             {"b7eaffece816c589", "c3fa7e73080fe01e"},
	"main.tf":                              {"a6269d8e583995d6"},
	"scripts/apply.sh":                     {"f61e29a3770b66e0", "b57c39c190c9f971"},
	"scripts/drift.sh":                     {"f42b2ae7b68c740f", "5fc487db556ef811"},
	"scripts/edits.sh":                     {"6eac83a1a97bfaeb"},
	"scripts/github.sh":                    {"ef1e3ffc28cd725c"},
	"scripts/job.sh":                       {"bbd6e5d853b5b320", "834bb010b209cb7e"},
	"scripts/plan.sh":                      {"df5ede03b1e3302c", "0ff62c721def4b39"},
	"scripts/test.sh":                      {"5ee77720f729bacd", "e159c5aeaf1bb9d2"},
	"tests/sheets.tftest.hcl":              {"b427e16ba91fc7f4"},
}

// successors says what does each script's work today, and what the script lacks.
var successors = map[string]string{
	"scripts/plan.sh":  `"marketplace plan" does its work, and also reports warnings and errors.`,
	"scripts/apply.sh": `"marketplace apply" does its work, and is not stopped by an edit that was made elsewhere.`,
	"scripts/drift.sh": `"marketplace drift" does its work, and also names the lists that the repository lacks.`,
	"scripts/test.sh":  `"marketplace mock -- terraform test" does its work.`,
}
