package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/text/atomicfile"
)

// view is a report. Its JSON form is what encoding/json makes of it.
type view interface{ Page() page.Document }

// reporter shows a verb's report wherever its flags and the runner ask for it.
type reporter struct {
	streams *Streams
	format  reportFormat
	maxSize reportSize
	file    string
	// summary is the file of the job's summary, or empty.
	summary string
}

// addReportFlags belongs on each verb that has a report.
func (a *app) addReportFlags(cmd *cobra.Command) *reporter {
	r := &reporter{streams: &a.Streams, format: formatAuto, summary: os.Getenv("GITHUB_STEP_SUMMARY")}
	flags := cmd.Flags()
	flags.Var(&r.format, "format", "the `format`: text, markdown or json; auto is text on a terminal, and markdown elsewhere")
	flags.Var(&r.maxSize, "max-size", fmt.Sprintf("cut the report to this many `bytes`, or not at all for 0 (default %d for markdown, 0 for text; json is never cut)", page.CommentSize))
	flags.StringVar(&r.file, "report", "", "also write the report to this `file`, as markdown")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(reportFormats, cobra.ShellCompDirectiveNoFileComp))
	return r
}

// show prints the report, and saves it to the file and the job's summary. Call it once in a run.
func (r *reporter) show(v view) error {
	doc := v.Page()
	return errors.Join(r.print(v, doc), r.save(doc))
}

// preview prints a report that is not final, as before a question. JSON waits
// for the final one, so a person gets text on standard error.
func (r *reporter) preview(v view) error {
	if r.format == formatJSON {
		return writeReport(r.streams.Err, v.Page().Write(page.Options{}))
	}
	return r.print(v, v.Page())
}

// showAfterPreview is show, but of text and Markdown it prints only the news.
func (r *reporter) showAfterPreview(v view, news page.Document) error {
	if r.format != formatJSON {
		fmt.Fprintln(r.streams.Out)
	}
	return errors.Join(r.print(v, news), r.save(v.Page()))
}

func (r *reporter) print(v view, doc page.Document) error {
	if r.format == formatJSON {
		encoded, err := json.MarshalIndent(v, "", "  ")
		if err != nil {
			return fmt.Errorf("the report could not be encoded: %w", err)
		}
		return writeReport(r.streams.Out, page.InertJSON(encoded)+"\n")
	}
	options := r.markdown()
	if r.format == formatText || r.format == formatAuto && r.streams.OutIsTerminal {
		options = page.Options{MaxSize: r.maxSize.bytes}
		options.Width, options.Color = r.streams.terminal()
	}
	return writeReport(r.streams.Out, doc.Write(options))
}

func writeReport(w io.Writer, text string) error {
	if _, err := io.WriteString(w, text); err != nil {
		return fmt.Errorf("the report could not be written: %w", err)
	}
	return nil
}

func (r *reporter) markdown() page.Options {
	if r.maxSize.given {
		return page.Options{Markdown: true, MaxSize: r.maxSize.bytes}
	}
	return page.Options{Markdown: true, MaxSize: page.CommentSize}
}

func (r *reporter) save(doc page.Document) error {
	// Nobody has asked for the summary, so it fails no run.
	if r.summary != "" {
		if err := appendSummary(r.summary, doc); err != nil {
			r.streams.warnf("Warning: the job's summary lacks the report: %v", err)
		}
	}
	if r.file == "" {
		return nil
	}
	if err := atomicfile.Write(r.file, []byte(doc.Write(r.markdown()))); err != nil {
		return fmt.Errorf("the report could not be saved as %s: %w. Give --report another file", r.file, err)
	}
	return nil
}

// summarySize is the most that a step's summary may hold. GitHub drops a larger one whole.
const summarySize = 1 << 20

func appendSummary(path string, doc page.Document) (err error) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	gap := ""
	if info.Size() > 0 {
		gap = "\n\n"
	}
	room := summarySize - int(info.Size()) - len(gap)
	if room < page.SmallestSize {
		return errors.New("it is full")
	}
	// Some room stays for a later command of the same step.
	_, err = file.WriteString(gap + doc.Write(page.Options{Markdown: true, MaxSize: max(room-page.CommentSize, page.SmallestSize)}))
	return err
}

// terminal describes standard output. The width of anything but a terminal is zero.
func (s Streams) terminal() (width int, color bool) {
	file, ok := s.Out.(*os.File)
	if !ok || !s.OutIsTerminal {
		return 0, false
	}
	width, _, _ = term.GetSize(int(file.Fd()))
	// The old console of Windows prints the codes of colours.
	understood := os.Getenv("TERM") != "dumb" && (runtime.GOOS != "windows" || os.Getenv("WT_SESSION") != "")
	return width, understood && os.Getenv("NO_COLOR") == ""
}

// reportFormat is the value of --format.
type reportFormat string

const (
	formatAuto     = "auto"
	formatText     = "text"
	formatMarkdown = "markdown"
	formatJSON     = "json"
)

var reportFormats = []string{formatAuto, formatText, formatMarkdown, formatJSON}

func (f *reportFormat) Type() string   { return "string" }
func (f *reportFormat) String() string { return string(*f) }

func (f *reportFormat) Set(text string) error {
	if text = strings.ToLower(text); !slices.Contains(reportFormats, text) {
		return errors.New("that is no format: write text, markdown, json or auto")
	}
	*f = reportFormat(text)
	return nil
}

// reportSize is the value of --max-size.
type reportSize struct {
	bytes int
	given bool
}

func (s *reportSize) Type() string   { return "int" }
func (s *reportSize) String() string { return strconv.Itoa(s.bytes) }

func (s *reportSize) Set(text string) error {
	bytes, err := strconv.ParseInt(text, 0, 0)
	if err != nil || bytes != 0 && bytes < page.SmallestSize {
		return fmt.Errorf("the size is at least %d, or 0 for no limit", page.SmallestSize)
	}
	*s = reportSize{bytes: int(bytes), given: true}
	return nil
}
