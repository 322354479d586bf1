package synth

import "sync"

// recentWords holds at most 2^17 words: about 40 MB at an error of 1e-10.
var recentWords = wordCache{generationSize: 1 << 16}

// wordCache keeps two generations of words. When the young one fills, the old
// one is dropped, so a word survives for as long as it keeps being used.
type wordCache struct {
	generationSize int

	mutex      sync.Mutex
	young, old map[Request]Word
}

func (c *wordCache) get(request Request) (Word, bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	word, ok := c.young[request]
	if !ok {
		if word, ok = c.old[request]; ok {
			c.insert(request, word)
		}
	}
	return word, ok
}

func (c *wordCache) put(request Request, word Word) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.insert(request, word)
}

func (c *wordCache) insert(request Request, word Word) {
	if c.young == nil || len(c.young) >= c.generationSize {
		c.young, c.old = map[Request]Word{}, c.young
	}
	c.young[request] = word
}
