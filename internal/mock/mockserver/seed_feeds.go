package mockserver

import (
	"strings"
	"sync"
)

const (
	feedECB     = "ECB_EuroFxRef"
	feedERCOT   = "ERCOT_SettlementPointPrices"
	feedNymex   = "CME_NymexFutures"
	feedPJM     = "PJM_Da_Hourly_Lmp"
	feedWeather = "user_weather"
)

// monthCodes are the letters that futures symbols use for January to December.
const monthCodes = "FGHJKMNQUVXZ"

// seededFeeds is shared by all servers, and so is never changed.
var seededFeeds = sync.OnceValue(func() map[string]*feed {
	var symbols []string
	for _, root := range []string{"CL", "NG"} {
		for _, month := range monthCodes {
			symbols = append(symbols, root+"5"+string(month))
		}
	}

	feeds := map[string]*feed{}
	for _, def := range []Feed{
		{
			Name: feedECB, DataSource: "ECB",
			KeyNames: []string{"Currency"},
			Columns:  []string{"Rate"},
			Keys: seedKeys(strings.Fields(`AUD BGN BRL CAD CHF CNY CYP CZK DKK EEK GBP HKD HRK HUF IDR ILS INR ISK JPY KRW
				LTL LVL MTL MXN MYR NOK NZD PHP PLN ROL RON RUB SEK SGD SIT SKK THB TRL TRY USD ZAR`)...),
		},
		{
			Name: feedERCOT, DataSource: "ERCOT",
			KeyNames: []string{"SettlementPointName", "SettlementPointType"},
			Columns:  []string{"SettlementPointPrice"},
			Keys: seedKeys("HB_HOUSTON;HU", "HB_NORTH;HU", "HB_SOUTH;HU", "HB_WEST;HU",
				"LZ_HOUSTON;LZ", "LZ_NORTH;LZ", "LZ_SOUTH;LZ", "LZ_WEST;LZ"),
		},
		{
			Name: feedNymex, DataSource: "CME",
			KeyNames: []string{"Symbol"},
			Columns:  []string{"Open", "High", "Low", "Settlement_Price", "Volume"},
			Keys:     seedKeys(symbols...),
		},
		{
			Name: feedPJM, DataSource: "PJM",
			KeyNames: []string{"PnodeID"},
			Columns:  []string{"totalLMP", "congestionPrice", "marginalLossPrice"},
			Keys:     seedKeys("0", "0051288", "1", "100", "101", "1047909", "1047910"),
		},
		{
			Name: feedWeather, DataSource: "LIM",
			KeyNames: []string{"City", "State"},
			Columns:  []string{"HighTemp", "LowTemp"},
			Keys:     seedKeys("Austin;TX", "Chicago;IL", "Washington, DC;US", "Zürich;ZH"),
		},
	} {
		feeds[fold(def.Name)] = newFeed(def)
	}
	return feeds
})

func seedKeys(joined ...string) [][]string {
	keys := make([][]string, len(joined))
	for i, key := range joined {
		keys[i] = strings.Split(key, ";")
	}
	return keys
}
