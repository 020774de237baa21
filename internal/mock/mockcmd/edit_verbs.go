package mockcmd

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// edit is one thing that a colleague does to a list in the web interface, or the vendor to a feed.
type edit struct {
	mock *mockserver.Server
	list mockserver.List
	// args are the words after the verb, without a list's name.
	args []string

	description, companyColumns string
	pattern                     bool
	first                       string
	daysLate                    int
}

type editVerb struct {
	name, summary string
	// The last of the operands may repeat if it ends in "...".
	operands, flags []string
	run             func(edit) (outcome string, err error)
}

var listVerbs = []editVerb{
	{"create", "Make an empty list", []string{"LIST"}, []string{"description"}, edit.create},
	{"add", "Add a row", []string{"LIST", "FEED", "KEY", "COLUMNS"}, []string{"pattern", "company-columns"}, edit.add},
	{"remove", "Remove the rows for a key", []string{"LIST", "FEED", "KEY"}, []string{"pattern"}, edit.remove},
	{"set", "Change settings, as in delimiter=pipe", []string{"LIST", "SETTING=VALUE..."}, nil, edit.set},
	{"map", "Add a mapping", []string{"LIST", "NAME", "EXPRESSION"}, nil, edit.addMapping},
	{"delete", "Delete the list", []string{"LIST"}, nil, edit.delete},
	{"show", "Print all that the list holds", []string{"LIST"}, nil, edit.show},
}

func (v editVerb) synopsis() string {
	return strings.Join(append([]string{v.name}, v.operands...), " ")
}

func (e *edit) flagSet() *flag.FlagSet {
	flags := flag.NewFlagSet("edit", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.StringVar(&e.description, "description", "", "with create: the list's description, as `text`")
	flags.BoolVar(&e.pattern, "pattern", false, "with add or remove: KEY is a pattern, such as 'NG.*'")
	flags.StringVar(&e.companyColumns, "company-columns", "", "with add: the row's companyMdColumns, as `text`")
	flags.IntVar(&e.daysLate, "days-late", 0, "with publish: insert each value this many `days` after its date (-1 for day-ahead)")
	flags.StringVar(&e.first, "first", "", "with publish: the `day` of the first value (default: 730d, or 60d for an intraday rhythm)")
	return flags
}

func printEditHelp(w io.Writer, name string) {
	_, _ = fmt.Fprintf(w, "Usage: %s edit VERB ... [flags]\n\n"+
		"Changes a list on the running mock, as a colleague would in the web interface, or a\n"+
		"feed, as the vendor would. MARKETPLACE_ENDPOINT says where the mock is.\n\nVerbs:\n", name)
	for _, verb := range slices.Concat(listVerbs, feedVerbs) {
		_, _ = fmt.Fprintf(w, "  %-27s %s\n", verb.synopsis(), verb.summary)
	}
	_, _ = fmt.Fprintf(w, "\nRhythms: %s\n", strings.Join(mockserver.RhythmNames(), ", "))
	_, _ = fmt.Fprintf(w, "\nExamples:\n  %[1]s edit add desk_prices ECB_EuroFxRef ZAR Rate\n  %[1]s edit end CME_NymexFutures NG5G 30d\n\nFlags:\n", name)
	flags := new(edit).flagSet()
	flags.SetOutput(w)
	flags.PrintDefaults()
}

// applyEdit makes the edit that the words describe, and says what it did.
func applyEdit(mock *mockserver.Server, args []string) (string, error) {
	e := edit{mock: mock}
	verb, words, err := e.parse(args)
	if err != nil {
		return "", err
	}
	// A retired feed's rows stay in their lists, and can be removed.
	if i := slices.Index(verb.operands, "FEED"); i >= 0 && verb.name != "remove" {
		if _, err := mock.Feed(words[i]); err != nil {
			return "", fmt.Errorf("%w; the mock's guide names its feeds, and -data adds your own when it starts", err)
		}
	}
	if verb.operands[0] != "LIST" {
		e.args = words
		return verb.run(e)
	}
	name := words[0]
	list, exists := mock.List(name)
	switch creating := verb.name == "create"; {
	case exists && creating:
		return "", fmt.Errorf("the list %q exists already", name)
	case !exists && !creating:
		return "", fmt.Errorf("the mock has no list %q; its lists are %q", name, mock.ListNames())
	}
	list.Name = name
	e.list, e.args = list, words[1:]
	return verb.run(e)
}

// parse takes flags anywhere among the words, and returns the words after the verb.
func (e *edit) parse(args []string) (verb editVerb, words []string, err error) {
	flags := e.flagSet()
	for len(args) > 0 {
		if err := flags.Parse(args); err != nil {
			return verb, nil, err
		}
		if args = flags.Args(); len(args) > 0 {
			words, args = append(words, args[0]), args[1:]
		}
	}
	verbs := slices.Concat(listVerbs, feedVerbs)
	i := slices.IndexFunc(verbs, func(v editVerb) bool { return len(words) > 0 && v.name == words[0] })
	if i < 0 {
		return verb, nil, errors.New("begin the edit with create, add, remove, set, map, delete, show, publish, end, drop-key, drop-column or retire")
	}
	verb, words = verbs[i], words[1:]

	extra := len(words) - len(verb.operands)
	if extra < 0 || extra > 0 && !strings.HasSuffix(verb.synopsis(), "...") || slices.ContainsFunc(words, blank) {
		return verb, nil, fmt.Errorf("write %q, with quotes around a word that holds a space", verb.synopsis())
	}
	flags.Visit(func(f *flag.Flag) {
		if !slices.Contains(verb.flags, f.Name) {
			err = fmt.Errorf("%s does not take -%s", verb.name, f.Name)
		}
	})
	return verb, words, err
}

func (e edit) create() (string, error) {
	settings, err := mockserver.Settings{}.With("description", e.description)
	if err != nil {
		return "", err
	}
	e.mock.PutList(mockserver.List{Name: e.list.Name, Settings: settings})
	return e.did("created the list"), nil
}

func (e edit) add() (string, error) {
	key, pattern := e.args[1], ""
	if e.pattern {
		key, pattern = "", key
	}
	row, err := e.mock.CheckRow(e.args[0], key, pattern, e.args[2])
	if err != nil {
		return "", err
	}
	row.CompanyMdColumns = e.companyColumns
	e.mock.PutRow(e.list.Name, row)
	return e.did(fmt.Sprintf("added %s (%s) to", row, row.Columns)), nil
}

func (e edit) remove() (string, error) {
	feed, key := e.args[0], e.args[1]
	matches := func(r mockserver.Row) bool {
		if e.pattern {
			return strings.EqualFold(r.Feed, feed) && r.Pattern == key
		}
		return strings.EqualFold(r.Feed, feed) && strings.EqualFold(strings.Join(r.Keys, ";"), key)
	}
	if !slices.ContainsFunc(e.list.Rows, matches) {
		return "", fmt.Errorf("the list %q has no row for %s %s; edit show prints its rows, and a pattern needs -pattern", e.list.Name, feed, key)
	}
	// A deletion may change the other rows' identities, so look again after each.
	for range e.list.Rows {
		list, _ := e.mock.List(e.list.Name)
		i := slices.IndexFunc(list.Rows, matches)
		if i < 0 {
			break
		}
		e.mock.RemoveRow(list.Name, list.Rows[i].Identity)
	}
	return e.did(fmt.Sprintf("removed %s %s from", feed, key)), nil
}

func (e edit) set() (string, error) {
	settings := e.list.Settings
	for _, assignment := range e.args {
		name, value, found := strings.Cut(assignment, "=")
		if !found {
			return "", fmt.Errorf("write %q as SETTING=VALUE, with quotes around a value that holds a space", assignment)
		}
		var err error
		if settings, err = settings.With(name, value); err != nil {
			return "", err
		}
	}
	e.mock.SetSettings(e.list.Name, settings)
	return e.did("changed the settings of"), nil
}

func (e edit) addMapping() (string, error) {
	e.mock.AddMapping(e.list.Name, e.args[0]+" = "+e.args[1])
	return e.did(fmt.Sprintf("added the mapping %s to", e.args[0])), nil
}

func (e edit) delete() (string, error) {
	e.mock.RemoveList(e.list.Name)
	return e.did("deleted the list"), nil
}

func (e edit) did(what string) string {
	return fmt.Sprintf("%s %s %s.", mockserver.Colleague, what, e.list.Name)
}

func (e edit) show() (string, error) {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	line := func(cells ...string) { _, _ = fmt.Fprintln(table, strings.TrimRight(strings.Join(cells, "\t"), "\t")) }

	s := e.list.Settings
	line("description", strconv.Quote(s.Description))
	line("format", s.Format)
	line("delimiter", strconv.Quote(s.Delimiter))
	line("header", strconv.FormatBool(s.Header))
	line("date_format", s.DateFormat)
	line("number_format", s.NumberFormat)
	for _, mapping := range e.list.Mappings {
		line("mapping", mapping)
	}
	line()
	line("FEED", "KEY", "COLUMNS")
	for _, row := range e.list.Rows {
		key, columns := strings.Join(row.Keys, ";"), row.Columns
		if row.Pattern != "" {
			key = "pattern " + row.Pattern
		}
		if row.CompanyMdColumns != "" {
			columns += " (companyMdColumns: " + row.CompanyMdColumns + ")"
		}
		line(row.Feed, key, columns)
	}
	err := table.Flush()
	return strings.TrimSuffix(text.String(), "\n"), err
}
