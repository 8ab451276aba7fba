;; `list?` remembers its answers, and stays right when pairs move or change.
(define (check what answer) (display what) (display " ") (display answer) (newline))
(define (always? test times) (or (= times 0) (and (test) (always? test (- times 1)))))
(define (tails-are? answer items)
  (or (not (pair? items)) (and (eq? (list? items) answer) (tails-are? answer (cdr items)))))

(define items (iota 3000))
(define end (last-pair items))
(check 'proper (tails-are? #t items))
(set-cdr! end 'dot)
(check 'dotted (tails-are? #f items))
(set-cdr! end '())
(check 'mended (tails-are? #t items))
(set-cdr! end (list-tail items 1000))
(check 'cyclic (always? (lambda () (not (list? items))) 500))
(set-cdr! end '())
(check 'opened (tails-are? #t items))

;; Fresh chains take the addresses of dead ones that ended the other way.
(define (chain size end) (if (= size 0) end (chain (- size 1) (cons size end))))
(check 'reused
       (let loop ([turn 0])
         (or (= turn 200)
             (let ([fresh (chain 1000 (if (even? turn) '() 'dot))])
               (when (= (modulo turn 50) 49) (collect-garbage))
               (and (tails-are? (even? turn) fresh) (loop (+ turn 1)))))))

;; The lengths are remembered too: unequal ones would be an error.
(define others (iota 3000))
(check 'lengths
       (let loop ([these items] [those others])
         (or (null? these) (and (ormap = these those) (loop (cdr these) (cdr those))))))

;; SRFI 1's searches stop at the shortest list.
(check 'searches
       (list (any < '(3 2 1) '(1 1)) (any (lambda (a b) (and (< a b) b)) '(3 1 1) '(1 5))
             (every + '(1 2 3) '(1 2)) (every + '() '(1)) (list-index even? '(1 3 4))
             (list-index = '(1 2 3) '(3 2)) (list-index = '(1 2) '(3))))
