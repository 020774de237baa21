package cli

import (
	"time"

	"github.com/schollz/progressbar/v3"
)

// progress is a bar on standard error. It is safe for concurrent use.
type progress struct{ bar *progressbar.ProgressBar }

// startProgress counts up to total, or spins if total is -1. Unless standard
// error is a terminal, it shows nothing. Print nothing else until it has ended.
func (s Streams) startProgress(title string, total int) progress {
	if !s.ErrIsTerminal || total == 0 {
		return progress{}
	}
	return progress{progressbar.NewOptions(total,
		progressbar.OptionSetWriter(s.Err),
		progressbar.OptionSetDescription(title),
		progressbar.OptionSetWidth(24),
		progressbar.OptionShowCount(),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetRenderBlankState(true),
		progressbar.OptionThrottle(50*time.Millisecond),
		progressbar.OptionClearOnFinish(),
	)}
}

// A bar that cannot be drawn is no reason to stop the work, so errors are dropped.
func (p progress) step() {
	if p.bar != nil {
		_ = p.bar.Add(1)
	}
}

// end wipes the bar off the terminal.
func (p progress) end() {
	if p.bar != nil {
		_ = p.bar.Finish()
	}
}
