package main

type scene struct {
	title string
	steps []step
}

func show(command string) step  { return step{command: command} }
func chore(command string) step { return step{command: command, hidden: true} }

var (
	plan   = show("terraform plan -out=saved.tfplan > /dev/null && terraform show -json saved.tfplan > ../plan.json")
	review = show("marketplace review ../plan.json --format text")
	apply  = show("terraform apply -no-color saved.tfplan | grep complete!")
)

// story does by hand what the repository's workflows do, without Terraform's own output.
var story = []scene{
	{"A firm has three lists, made by hand. One command brings them into Git.", []step{
		show("marketplace adopt --all"),
		show("cat lists/fx_rates.csv"),
		chore("terraform init && git init -b main && git config user.name Demo && git config user.email demo@example.com"),
		chore("git add . && git commit -m 'Adopt our lists'"),
	}},
	{"Terraform imports them. Under read_only, it could not write to the server if it tried.", []step{
		show("MARKETPLACE_READ_ONLY=true terraform apply -no-color -auto-approve | grep complete!"),
	}},
	{"An analyst adds a line to a sheet. The pull request gets this report.", []step{
		show("echo 'ECB_EuroFxRef,,C.*,Rate' >> lists/fx_rates.csv"),
		plan, review,
		chore("git commit -am 'Add the currencies that start with C'"),
	}},
	{"Before the merge, a colleague edits the same list in the web interface.", []step{
		show("marketplace mock edit add fx_rates ECB_EuroFxRef ZAR Rate"),
	}},
	{"The apply workflow stops, because it would undo that edit.", []step{
		plan,
		{command: review.command + " --keep-edits", status: 3},
	}},
	{"The drift workflow puts the edit on a branch.", []step{
		show("git switch -qc edits-made-elsewhere && marketplace pull --plan ../plan.json"),
		show("git diff --unified=1 | tail -n +5"),
		chore("git commit -am 'Keep the edit' && git switch main"),
	}},
	{"After its merge the apply goes through, and both changes are on the server.", []step{
		show("git merge -q edits-made-elsewhere"),
		plan,
		show(review.command + " --keep-edits > /dev/null && " + apply.command),
		show("marketplace mock edit show fx_rates"),
	}},
	{"A list is destroyed. Git never had its mapping, but the provider saved it first.", []step{
		chore("terraform apply -auto-approve -var deletion_protection=false"),
		show(`MARKETPLACE_BACKUP_DIR=backups terraform destroy -no-color -auto-approve -target='marketplace_publisher_list.desk["gas_futures"]' | grep complete!`),
		show("marketplace restore backups/* --yes"),
		show("marketplace mock edit show gas_futures"),
	}},
}
