package catalog

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/words"
)

// didYouMean returns a sentence to append that names the nearest candidate, if one is near.
func didYouMean(text string, candidates []string) string {
	if best := nearest(text, candidates); best != "" {
		return fmt.Sprintf(". Did you mean %q?", best)
	}
	return ""
}

// nearest returns "" if no candidate is near. A swap of two neighbouring letters counts as one edit.
func nearest(text string, candidates []string) string {
	best, bestDistance, bestIsSwap := "", max(2, len(text)/3)+1, false
	folded := series.Fold(text)
	for _, candidate := range candidates {
		distance := words.Typos(folded, series.Fold(candidate))
		if len(folded) >= 3 && strings.HasPrefix(series.Fold(candidate), folded) {
			distance = min(distance, 2) // "Settlement" for "Settlement_Price"
		}
		// "JYP" is one edit from both CYP and JPY, and the swap is the likelier slip.
		isSwap := distance == 1 && slices.Equal(sortedLetters(folded), sortedLetters(series.Fold(candidate)))
		winsTie := isSwap && !bestIsSwap || isSwap == bestIsSwap && candidate < best
		if distance < bestDistance || distance == bestDistance && winsTie {
			best, bestDistance, bestIsSwap = candidate, distance, isSwap
		}
	}
	return best
}

func sortedLetters(text string) []rune { return slices.Sorted(slices.Values([]rune(text))) }
