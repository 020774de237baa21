package main

type scene struct {
	title string
	steps []step
}

func show(command string) step  { return step{command: command} }
func chore(command string) step { return step{command: command, hidden: true} }

// finding is a step that ends with status 3, as it has found something.
func finding(command string) step { return step{command: command, status: 3} }

// story does by hand what the repository's workflows do.
var story = []scene{
	{"A firm has three lists, made by hand. Two commands bring them into Git, and write to none.", []step{
		show("marketplace adopt --all"),
		show("cat lists/fx_rates.csv"),
		show("marketplace apply --yes --format text"),
		chore("git init -b main && git config user.name Demo && git config user.email demo@example.com"),
		chore("git add . && git commit -m 'Adopt our lists'"),
	}},
	{"An analyst adds a line to a sheet. The pull request gets this report.", []step{
		show("echo 'ECB_EuroFxRef,CHF,,Rate' >> lists/fx_rates.csv"),
		show("marketplace plan --format text"),
		chore("git commit -am 'Add the Swiss franc'"),
	}},
	{"Before the merge, a colleague edits the same list in the web interface.", []step{
		show("marketplace mock edit add fx_rates ECB_EuroFxRef ZAR Rate"),
	}},
	{"The apply makes the analyst's change, and leaves the colleague's edit.", []step{
		show("marketplace apply --yes --format text"),
		show("marketplace mock edit show fx_rates"),
	}},
	{"The nightly job finds the edit. Once it is in the sheet, there is no drift.", []step{
		finding("marketplace drift --format text"),
		show("marketplace pull --edits"),
		show("git diff --unified=1 | tail -n +5"),
		chore("git commit -am 'Keep the edit' && marketplace apply --yes"),
		show("marketplace drift --format text"),
	}},
	{"The same job finds a contract that has expired. It is pruned from the sheet, and then from the list.", []step{
		finding("marketplace check --format text"),
		{command: "marketplace check --prune", status: 3, hidden: true},
		show("git diff --unified=1 | tail -n +5"),
		chore("git commit -am 'Remove an expired contract' && marketplace apply --yes"),
		show("marketplace check --format text"),
	}},
	{"Someone deletes a list. Git never had its mapping, but the nightly backup has.", []step{
		show("marketplace backup gas_futures --to ../nightly"),
		show("marketplace mock edit delete gas_futures"),
		show("marketplace restore ../nightly/* --yes"),
		show("marketplace mock edit show gas_futures"),
	}},
}
