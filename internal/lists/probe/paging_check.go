package probe

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"terraform-provider-marketplace/internal/mpclient"
)

// keyPaging compares small pages of keys with one large page.
func (p *probe) keyPaging(ctx context.Context) (string, error) {
	const small = 2
	large, err := p.api.KeysPage(ctx, p.sample.feed, mpclient.KeysPageSize, 0)
	if err != nil {
		return "", err
	}
	if len(large) < 2*small {
		return "", errors.New("it takes a feed with 4 keys")
	}

	firstPage := -1
	for number := 1; number <= 2 && firstPage < 0; number++ {
		page, err := p.api.KeysPage(ctx, p.sample.feed, small, number)
		if err != nil {
			return "", err
		}
		if sameKeys(page, large[small:2*small]) {
			firstPage = number - 1
		}
	}
	if firstPage < 0 {
		return "UNEXPECTED: neither page 1 nor page 2 continues the first page", nil
	}

	if len(large) < mpclient.KeysPageSize {
		rest, err := p.api.KeysPage(ctx, p.sample.feed, mpclient.KeysPageSize, firstPage+1)
		if err != nil {
			return "", err
		}
		if len(rest) > 0 && !sameKeys(rest, large) {
			return fmt.Sprintf("start at %d, and hold at most %d keys", firstPage, len(large)), nil
		}
	}
	return fmt.Sprintf("start at %d, and can hold %d keys or more", firstPage, len(large)), nil
}

func sameKeys(a, b [][]string) bool { return slices.EqualFunc(a, b, slices.Equal) }
