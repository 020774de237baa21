package tfplan

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"terraform-provider-marketplace/internal/text/textfile"
)

// MaxSize is the largest plan that is read, in bytes.
const MaxSize = 512 << 20

const howToMake = `Make it with "terraform plan -out=tfplan" and then "terraform show -json tfplan > plan.json"`

// ReadFile reads the plan in a file.
func ReadFile(path string) (*Plan, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("the plan cannot be opened: %w. %s", err, howToMake)
	}
	defer file.Close()
	plan, err := Read(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return plan, nil
}

// Read reads a plan of Terraform or OpenTofu, in any encoding that a shell saves
// it in. Its errors never quote the plan, which may hold secrets.
func Read(r io.Reader) (*Plan, error) { return read(r, MaxSize) }

func read(r io.Reader, limit int) (*Plan, error) {
	raw, err := io.ReadAll(io.LimitReader(r, int64(limit)+1))
	switch {
	case err != nil:
		return nil, fmt.Errorf("the plan cannot be read: %w. %s", err, howToMake)
	case len(raw) > limit:
		return nil, fmt.Errorf("the plan is over the limit of %d MiB. Split the lists over several configurations", limit>>20)
	case bytes.HasPrefix(raw, []byte("PK\x03\x04")):
		return nil, errors.New(`this is the binary file that "terraform plan -out" saves. Turn it into JSON first, with "terraform show -json FILE > plan.json"`)
	}
	text, err := textfile.Decode(raw)
	if err != nil {
		return nil, fmt.Errorf("this is not a plan in JSON: %w. %s", err, howToMake)
	}
	if err := checkUngarbled(raw, text); err != nil {
		return nil, err
	}
	doc, err := Decode([]byte(text))
	if err != nil {
		return nil, err
	}
	return doc.Interpret()
}

// Decode reads a plan that comes straight from the CLI.
func Decode(text []byte) (*Document, error) {
	doc, err := parse(text)
	if err != nil {
		return nil, fmt.Errorf("%w. %s", err, howToMake)
	}
	if major, _, _ := strings.Cut(doc.FormatVersion, "."); major != "1" {
		return nil, fmt.Errorf("the plan has the format version %.10q, and this release reads only 1.x. Use Terraform or OpenTofu 1.8 or later, and the newest release of this command", doc.FormatVersion)
	}
	return doc, nil
}

func parse(text []byte) (*Document, error) {
	var doc Document
	decoder := json.NewDecoder(bytes.NewReader(text))
	err := decoder.Decode(&doc)
	syntax, invalid := errors.AsType[*json.SyntaxError](err)
	switch {
	case errors.Is(err, io.EOF):
		return nil, errors.New(`the plan is empty, as it is when "terraform show" has failed`)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, errors.New("the plan is cut short: its JSON does not end")
	case bytes.HasPrefix(text, []byte("[command]")):
		return nil, errors.New(`the plan holds lines from the wrapper of the setup-terraform action. Give that action "terraform_wrapper: false"`)
	case !bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")):
		return nil, errors.New("this is not a plan in JSON")
	case invalid:
		return nil, fmt.Errorf("the plan is damaged: it is not valid JSON at byte %d", syntax.Offset)
	case doc.LogLevel != "":
		return nil, errors.New(`this is the log that "terraform plan -json" prints, which does not hold the rows`)
	case doc.FormatVersion != "" && !strings.HasPrefix(doc.FormatVersion, "1."):
		return &doc, nil // its shape may be any
	case err != nil:
		return nil, errors.New("this JSON does not have the shape of a plan")
	case doc.FormatVersion == "":
		return nil, errors.New("this JSON is not a plan, as it has no format_version")
	case doc.PlannedValues == nil && doc.Errored == nil:
		return nil, errors.New(`this is a state and not a plan: "terraform show" was given no plan file`)
	case len(bytes.TrimSpace(text[decoder.InputOffset():])) > 0:
		return nil, errors.New("there is more text after the plan, as when a second one is appended to the file")
	}
	return &doc, nil
}
