// Package private is what resources keep in Terraform's private state.
package private

import (
	"context"
	"encoding/json"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/provider/rowsattr"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/series"
)

// Notes is what a resource keeps in Terraform's private state. Releases store it,
// so its JSON names stay, and every field may be absent.
type Notes struct {
	// Settings, Rows and Columns are as the configuration last spelled them. State
	// shows what the server holds, so they let it return to that spelling when a
	// difference is mended by hand. Rows and Columns are kept only while it differs.
	Settings series.Settings  `json:"settings,omitzero"`
	Rows     rowsattr.Written `json:"rows,omitzero"`
	Columns  []string         `json:"columns,omitempty"`

	// Journal comes from a failed apply, for the next.
	Journal reconcile.Journal `json:"journal,omitzero"`
	// Imported tells the first read to fill everything in.
	Imported bool `json:"imported,omitempty"`
	// Replaces passes a list's name from the first plan of a replacement to the
	// second, which has no prior state.
	Replaces string `json:"replaces,omitempty"`
	// Creates passes the name of a planned list to the deletion that comes first in a
	// replacement, which is otherwise told nothing of it.
	Creates string `json:"creates,omitempty"`
	// CreatesRow tells the deletion of a row that it is part of a replacement.
	CreatesRow bool `json:"creates_row,omitempty"`
	// Gone tells a deletion that its plan found nothing to delete. Whatever has that
	// name by then is someone else's.
	Gone bool `json:"gone,omitempty"`
}

const notesKey = "notes"

// Store is the framework's type, which it does not export.
type Store interface {
	GetKey(ctx context.Context, key string) ([]byte, diag.Diagnostics)
	SetKey(ctx context.Context, key string, value []byte) diag.Diagnostics
}

// Load returns the notes, which are empty if there are none.
func Load(ctx context.Context, store Store, diags *diag.Diagnostics) Notes {
	var stored struct {
		Notes
		// Unfinished is what the first release kept in place of a journal.
		Unfinished []series.Series `json:"unfinished"`
	}
	raw, d := store.GetKey(ctx, notesKey)
	if diags.Append(d...); len(raw) > 0 && json.Unmarshal(raw, &stored) != nil {
		diags.AddWarning("The resource's private state cannot be read",
			"It was changed by hand, or written by a later release of the provider. The run goes on without it. "+
				"If pending_repairs was set, run marketplace restore with a backup of the list, which first shows what the list lacks.")
		return Notes{}
	}
	for _, name := range stored.Unfinished {
		stored.Journal = stored.Journal.Owing(reconcile.Record{Series: name})
	}
	return stored.Notes
}

// Save replaces the stored notes.
func (n Notes) Save(ctx context.Context, store Store, diags *diag.Diagnostics) {
	raw, err := json.Marshal(n)
	if err != nil {
		wording.AddError(diags, "store the resource's private state", err)
		return
	}
	diags.Append(store.SetKey(ctx, notesKey, raw)...)
}
